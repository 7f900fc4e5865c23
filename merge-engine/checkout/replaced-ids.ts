import { MudError } from '../errors.ts';
import { PROJECT } from '../format/others.ts';
import { matchByClaims } from '../merge/match/counterparts.ts';
import { massDeletionIn } from '../merge/match/mass-deletion.ts';
import { objectInWords, refTo } from '../model/names.ts';
import { outlineOf } from '../model/outline.ts';
import type { ParsedEdits } from './input.ts';

/**
 * Refuses edits that replace a project, or most of what a mass deletion deletes, by namesakes under other ids. Grants,
 * checkouts, environments and blame all go by id. To make a table or a subject area anew is ordinary work.
 */
export function refuseReplacedIds({ original, ours, deltas }: ParsedEdits): void {
  const deletion = massDeletionIn(original, deltas);
  if (!deletion && !deltas.some(({ before, after }) => before?.type === PROJECT && !after)) return;
  const added = deltas.flatMap(({ before, after }) => (after && !before ? outlineOf(after) : []));
  const candidates = added.filter(({ file }) => file !== undefined);
  const pairs = matchByClaims({ candidates, from: ours, to: original, isEligible: ({ id }) => !ours.outline(id) });
  const replaced = [...pairs.values()].map((id) => refTo(id, original));
  const project = replaced.find(({ type }) => type === PROJECT);
  const example = project ?? (deletion && replaced.length * 2 > deletion.deleted ? replaced[0] : undefined);
  if (!example) return;
  const more = replaced.length > 1 ? `, and ${replaced.length - 1} more objects,` : '';
  throw new MudError(
    'input/ids-replaced',
    `This would replace the ${objectInWords(example)}${more} by namesakes under other ids. Grants, checkouts, environments and blame go by id, and would lose them.`,
    'Nothing was published. An administrator can import the copy with its objects matched by name, so that the master keeps its ids.',
    { count: replaced.length, name: example.name },
  );
}
