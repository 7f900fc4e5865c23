/** Works out what an outside copy started from. */
import { type Input, parseVersionNumber, type Version } from '../../../client-sdk/index.ts';
import { MudError, unique } from '../../../merge-engine/basics.ts';
import { caseFolded } from '../../storage/case-folded.ts';
import { standingAt } from '../../storage/index/standing.ts';
import type { Master } from '../../storage/master.ts';
import type { StoredEnvironment } from '../../storage/state/environments.ts';
import type { Context } from '../context.ts';

export type Import = Version & { imported: NonNullable<Version['imported']> };

/**
 * The base of a request. `import` is the copy that the version imported. `rival` is that copy's name, if the request
 * may have meant the other of the two.
 */
export type RequestedBase =
  { kind: 'outside'; copy: string } | { kind: 'version' | 'import'; version: number; rival?: string | undefined };

/** Where a copy is from: an environment or, without one, whoever its name stands for. */
export interface Origin {
  name: string;
  environment: StoredEnvironment | undefined;
}

/** The imports that a version has: made on its branch, merged or picked, and not reverted. Newest first. */
function importsHeld({ versions: { history } }: Master, head: number): Import[] {
  const all = history.imports().filter((each): each is Import => each.imported !== undefined);
  const standingOf = all.length > 0 ? standingAt(history, head) : undefined;
  return all.filter(({ version }) => standingOf?.(version)?.isHeld);
}

function isFrom({ imported }: Import, { name, environment }: Origin): boolean {
  if (imported.environment !== environment?.name) return false;
  return environment !== undefined || caseFolded(imported.name) === caseFolded(name);
}

/** The imports from an origin that a version has, newest first. Those from before an environment's last mark are past. */
export function importsFrom({ state }: Context, master: Master, head: number, origin: Origin): Import[] {
  const [marked] = origin.environment ? state.environments.deploymentsOf(origin.environment.id, 1) : [];
  return importsHeld(master, head).filter((each) => isFrom(each, origin) && each.time > (marked?.time ?? ''));
}

export function baseOf(
  context: Context,
  master: Master,
  head: number,
  { base, baseCopy, name }: Pick<Input<'importCopy'>, 'name' | 'base' | 'baseCopy'>,
  origin: Origin,
): RequestedBase {
  const [{ environments }, { environment }] = [context.state, origin];
  if (baseCopy !== undefined && base !== undefined)
    throw new MudError('input/invalid-request', 'The request has both base and baseCopy.', 'Give one of them.');
  if (baseCopy !== undefined) return { kind: 'outside', copy: baseCopy };
  const isNumber = base !== undefined && parseVersionNumber(base) !== undefined;
  const named =
    base === undefined || isNumber || master.findRef(String(base))
      ? undefined
      : environments.find(master.name, String(base));
  if (named && !environment)
    throw new MudError(
      'input/base-is-environment',
      `${named.name} is an environment, and the connections of its copy must stay out of the master.`,
      'Give it as the environment that the copy is from.',
      { environment: named.name },
    );
  if (base !== undefined && named?.id !== (environment?.id ?? 0)) {
    const version = master.version(base);
    const [{ imported }, [deployed]] = [version, environment ? environments.deploymentsOf(environment.id, 1) : []];
    // A tag, a branch and a deployment always mean the version itself.
    if (!isNumber || !imported || imported.environment !== environment?.name || deployed?.version === version.version)
      return { kind: 'version', version: version.version };
    const kind = caseFolded(imported.name) === caseFolded(origin.name) ? 'import' : 'version';
    return { kind, version: version.version, rival: name === undefined ? imported.name : undefined };
  }
  const last = lastOf(master, importsFrom(context, master, head, origin));
  if (last) return { kind: 'import', version: last.version };
  if (environment) return { kind: 'version', version: master.deployedIn(environment) };
  const names = unique(
    importsHeld(master, head).flatMap(({ imported }) => (imported.environment ? [] : imported.name)),
  );
  throw new MudError(
    'input/no-base',
    `The branch has no earlier import called ${origin.name}, so it is not known what the copy started from.`,
    `Name that version, or give that repository${names.length > 0 ? `, or call the copy ${names.join(' or ')}` : ''}.`,
    { name: origin.name, names },
  );
}

/** The import that followed all the others. Throws if they were made side by side, on different branches. */
function lastOf(master: Master, [newest, ...others]: Import[]): Import | undefined {
  if (!newest || others.length === 0) return newest;
  const standingOf = standingAt(master.versions.history, newest.version);
  const beside = others.find(({ version }) => !standingOf(version));
  if (!beside) return newest;
  const [versions, { name }] = [[beside.version, newest.version], newest.imported];
  throw new MudError(
    'input/several-bases',
    `Versions ${versions.join(' and ')} imported ${name} on different branches, so it is not known which is the later copy.`,
    'Name the one that this copy follows as its base.',
    { versions, name },
  );
}

/** Refuses a base from which the branch has had a copy of that origin. Its changes would come again, even if undone since. */
export function refuseUsedBase(earlier: Import[], baseFingerprint: string): void {
  const used = earlier.find(({ imported }) => imported.baseFingerprint === baseFingerprint);
  if (!used) return;
  const { version, imported } = used;
  throw new MudError(
    'input/base-already-used',
    `Version ${version} has imported ${imported.name} from that base. Its changes would come again, even those undone since.`,
    `If this copy continues that one, call it ${imported.name} and give no base. If it is another, give it a name of its own.`,
    { version, name: imported.name },
  );
}
