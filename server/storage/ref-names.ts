/** Which names a branch or a tag may have. They are file names on any system, and must not read as version numbers. */
import { isReservedOnWindows, MAIN, parseVersionNumber } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import { caseFolded } from './case-folded.ts';
import type { RefKind } from './git/refs.ts';

const MOST_BYTES = 100;
const PART = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}._+-]*$/u;

export interface NamedRef {
  kind: RefKind;
  name: string;
  version: number;
}

export function refuseBadName(kind: RefKind, name: string): void {
  const fault = faultOf(name);
  if (fault)
    throw new MudError(
      'input/bad-ref-name',
      `${JSON.stringify(name)} cannot be the name of a ${kind}: ${fault}.`,
      `Choose one like ${kind === 'tag' ? 'release-1.2' : 'hotfix/totals'}, of letters, digits and . _ + - /`,
      { kind, name },
    );
}

function faultOf(name: string): string | undefined {
  const parts = name.split('/');
  if (parseVersionNumber(name) !== undefined) return 'it would be taken for the number of a version';
  if (Buffer.byteLength(name) > MOST_BYTES) return `it is longer than ${MOST_BYTES} bytes`;
  if (parts.some((part) => !PART.test(part) || /\.\.|\.$|\.lock$/i.test(part)))
    return 'git cannot hold it, or not on every system';
  if (/^(\w*_)?head$|^refs\/|^[\da-f]{40}$/i.test(name)) return 'it means something else to git';
  return parts.some(isReservedOnWindows) ? 'Windows reserves it' : undefined;
}

export function refuseTakenName(kind: RefKind, name: string, others: NamedRef[]): void {
  for (const other of others) {
    const cause = clashOf(name, other, other.kind === kind);
    if (!cause) continue;
    const isSameTag = kind === 'tag' && other.kind === 'tag' && other.name === name;
    throw new MudError(
      'input/ref-name-taken',
      cause,
      isSameTag ? 'A tag never moves. Choose another name.' : 'Choose another name.',
      { name, other: other.name, otherKind: other.kind },
    );
  }
}

function clashOf(name: string, other: NamedRef, sharesFolder: boolean): string | undefined {
  const there = `There is already a ${other.kind} ${other.name}${other.name === MAIN ? '' : `, at version ${other.version}`}`;
  if (name === other.name) return `${there}.`;
  if (caseFolded(name) === caseFolded(other.name)) return `${there}. Names must differ in more than letter case.`;
  if (!sharesFolder) return undefined;
  const [ours, theirs] = [name.split('/'), other.name.split('/')];
  const differsAt = ours.findIndex((part, index) => part !== theirs[index]);
  if (differsAt === -1 || differsAt === theirs.length) return `${there}, and git cannot hold ${name} beside it.`;
  if (caseFolded(ours[differsAt] ?? '') === caseFolded(theirs[differsAt] ?? ''))
    return `${there}. On Windows, git could not tell ${ours[differsAt]} from ${theirs[differsAt]}.`;
  return undefined;
}
