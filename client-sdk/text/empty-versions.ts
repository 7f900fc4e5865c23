import type { VersionDetails } from '../protocol/schemas/resources.ts';
import { counted } from './layout.ts';

/** Why a version that changed no object is there all the same. */
export function emptyVersionText({ kind, branch, parents, decisions }: VersionDetails): string {
  if (kind !== 'merge' && kind !== 'pick' && kind !== 'import')
    return `It means the same as version ${parents[0]}, however their files are spelled.`;
  const kept = decisions.filter(({ choice }) => 'take' in choice && choice.take === 'theirs').length;
  const cause =
    kept > 0
      ? `The ${kind} kept the target’s side in ${counted(kept, 'conflict')}, and so left ${branch} as it was.`
      : `The ${kind} had nothing that would change ${branch}.`;
  return `${cause} With this version, none of it is brought or asked again.`;
}
