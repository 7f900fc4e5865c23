/** Renames an object, with all that follows. Readable formulas follow when the draft is saved, in `follow-names.ts`. */
import { unique } from '../collections.ts';
import { typeRule } from '../format/table.ts';
import { Draft } from '../model/draft.ts';
import { Fact } from '../model/fact.ts';
import { followersOf, leaderOf, repeatsLeader } from '../model/meaning/followers.ts';
import type { Model } from '../model/model.ts';
import { withFact, withoutFacts, withText } from '../model/object.ts';
import { followMentions } from './follow-mentions.ts';

/** A test for the followers that an edit must leave alone. */
export type FollowerFilter = (id: string) => boolean;

/**
 * Renames an object, with the followers that repeat its name and the text that mentions it. A merge takes the two steps
 * apart: a decision sets the name on each side, and the rest follows in the result.
 */
export function renameObject(draft: Draft, id: string, name: string): void {
  const renaming = new Draft(draft);
  setAttribute(renaming, id, '@name', name, () => false);
  followRenames(renaming);
  draft.absorb(renaming);
}

/** Sets or clears an attribute, in an object and in those that follow it. */
export function setAttribute(
  draft: Draft,
  id: string,
  key: string,
  text: string | undefined,
  isExempt: FollowerFilter,
): void {
  const object = draft.object(id);
  if (!object) return;
  // An object that takes up a former name no longer needs it as an alias.
  const isObsolete = (fact: Fact) =>
    text === undefined ? fact.key === key : key === '@name' && fact.key.toLowerCase() === `alias:${text.toLowerCase()}`;
  const rest = withoutFacts(object, isObsolete);
  const repeaters = followersRepeating(draft, id, key, isExempt);
  draft.put(text === undefined ? rest : withFact(rest, new Fact(object.type, key, text)));
  for (const follower of repeaters) setAttribute(draft, follower, key, text, isExempt);
}

/** The followers of an object that have its value of a property. */
export function followersRepeating(model: Model, id: string, key: string, isExempt: FollowerFilter): string[] {
  const leader = model.outline(id);
  const followers = leader ? followersOf(model, leader).map((follower) => follower.id) : [];
  return followers.filter((follower) => !isExempt(follower) && repeatsLeader(model, follower, key));
}

/** Makes the edits that follow from renames. The draft's objects come from `sources`, whose ancestor is `original`. */
export function followRenames(draft: Draft, sources = [draft.start], original = draft.start): void {
  followMentions(draft, sources, original);
  keepOwnNames(draft, sources);
}

/**
 * Marks each presentation column whose logical column was renamed without it, as a script does, as having a name of its
 * own. Analyses use that name. Names that differ in one of the `sources` already are left as they are.
 */
export function keepOwnNames(draft: Draft, sources = [draft.start]): void {
  for (const id of unique([...draft.touched, ...draft.touched.flatMap((each) => followersIfRenamed(draft, each))])) {
    const override = typeRule(draft.outline(id)?.type ?? '').follows?.unless;
    const names = override && differingNames(draft, id);
    if (names && !sources.some((source) => differingNames(source, id) === names))
      draft.update(id, (object) => withText(object, override, 'true'));
  }
}

function followersIfRenamed(draft: Draft, id: string): string[] {
  const [before, after] = [draft.start.outline(id), draft.outline(id)];
  return before && after && before.name !== after.name ? followersOf(draft, after).map((each) => each.id) : [];
}

/** The names of a follower's leader and of itself, if they differ. */
function differingNames(model: Model, id: string): string | undefined {
  const leader = model.outline(leaderOf(model.object(id), '@name') ?? '');
  const name = model.outline(id)?.name;
  return leader && leader.name !== name ? `${leader.name}\n${name}` : undefined;
}
