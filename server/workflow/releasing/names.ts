/** Adds and removes branches and tags, and announces the changes to a master that make no version. */
import type { VersionRef } from '../../../client-sdk/index.ts';
import { type RefKind, refOf } from '../../storage/git/refs.ts';
import type { Master } from '../../storage/master.ts';
import { refuseBadName, refuseTakenName } from '../../storage/ref-names.ts';
import type { Context } from '../context.ts';

export function auditAndAnnounce({ audit, events }: Context, master: Master, action: string, detail: string): void {
  audit(action, detail);
  events.emit('event', { type: 'names', master: master.name });
}

export async function addName(
  context: Context,
  master: Master,
  kind: RefKind,
  typed: string,
  at: VersionRef | undefined,
) {
  const name = typed.normalize('NFC');
  refuseBadName(kind, name);
  const version = master.version(at);
  await master.versions.addRef(refOf(kind, name), version.version, () => refuseTakenName(kind, name, master.namedRefs));
  auditAndAnnounce(context, master, `add ${kind}`, `${name} of ${master.name}, at version ${version.version}`);
  return { name, version };
}

/** Removes a branch or a tag, unless `confirm` throws. */
export async function removeName(
  context: Context,
  master: Master,
  kind: RefKind,
  { name, version }: { name: string; version: number },
  confirm?: () => void,
): Promise<void> {
  await master.versions.removeRef(refOf(kind, name), confirm);
  auditAndAnnounce(context, master, `remove ${kind}`, `${name} of ${master.name}, at version ${version}`);
}
