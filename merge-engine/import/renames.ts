/** The questions about objects that have another id, and another name or place too. None is ever assumed. */
import { uniqueBy } from '../collections.ts';
import { digest } from '../hash.ts';
import type { Conflict } from '../merge/conflict.ts';
import type { MatchMore } from '../merge/match/equalize.ts';
import { conflictIdOf } from '../merge/report/report.ts';
import { leaderOf } from '../model/meaning/followers.ts';
import type { Model } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { unmatchedPairs } from './alike.ts';

/** Who has renamed the objects: the copy since the base, or the master since the base. */
type Renamer = 'copy' | 'master';

/** An object with an outside id, and the one with the master's id that it may be. */
interface Candidate {
  from: Model;
  to: Model;
  own: string;
  other: string;
}

/**
 * Collects the questions about one repository. It goes on as if each were answered yes, unless its id is among the
 * `separate` ones, so that those about an object's contents are asked at the same time.
 */
export class RenameOffers {
  readonly #renamer: Renamer;
  readonly #separate: ReadonlySet<string>;
  readonly #ofNamesakes: Conflict[] = [];
  #ofUnmatched: Conflict[] = [];

  constructor(renamer: Renamer, separate: readonly string[]) {
    this.#renamer = renamer;
    this.#separate = new Set(separate);
  }

  get conflicts(): Conflict[] {
    return uniqueBy([...this.#ofUnmatched, ...this.#ofNamesakes], ({ id }) => id);
  }

  /** Pairs what names leave unmatched. Its questions replace those of an earlier matcher. */
  newMatcher(): MatchMore {
    const refused = new Set<string>();
    this.#ofUnmatched = [];
    const matchMore: MatchMore = (search, pairs) => {
      const found = unmatchedPairs(search, pairs, refused).map(
        ([own, other]) => [own.id, other.id] as [string, string],
      );
      const accepted = found.filter(([own, other]) => this.#asks({ ...search, own, other }, false));
      for (const pair of found) if (!accepted.includes(pair)) for (const id of pair) refused.add(id);
      return accepted.length > 0 || found.length === 0 ? accepted : matchMore(search, pairs);
    };
    return matchMore;
  }

  /** Asks whether two objects are one although either has a namesake, and returns whether to go on as if they were. */
  overridesNamesake(candidate: Candidate): boolean {
    return this.#asks(candidate, true);
  }

  #asks(candidate: Candidate, hasNamesake: boolean): boolean {
    const { from, to, own, other } = candidate;
    const isMoved = from.outline(own)?.name === to.outline(other)?.name;
    if (!isMoved && followsName(from, own) && followsName(to, other)) return true;
    const conflict = conflictOf(this.#renamer, candidate, { isMoved, hasNamesake });
    (hasNamesake ? this.#ofNamesakes : this.#ofUnmatched).push(conflict);
    return !this.#separate.has(conflict.id);
  }
}

function followsName(model: Model, id: string): boolean {
  return leaderOf(model.object(id), '@name') !== undefined;
}

/** The question whether `own` is `other`. Ours is yes. */
function conflictOf(
  renamer: Renamer,
  { from, to, own, other }: Candidate,
  { isMoved, hasNamesake }: Record<'isMoved' | 'hasNamesake', boolean>,
): Conflict {
  const [outside, object] = [refTo(own, from), refTo(other, to)];
  const [here, there] = isMoved
    ? [outside.name, object.name]
    : [`"${from.outline(own)?.name}"`, `"${to.outline(other)?.name}"`];
  const [former, current] = renamer === 'copy' ? [there, here] : [here, there];
  const id = conflictIdOf({}, { kind: 'rename', identity: [renamer, own, other] });
  const replacing = [
    { action: 'deletes' as const, object, properties: [] },
    { action: 'adds' as const, object: outside, properties: [] },
  ];
  return {
    id,
    fingerprint: digest(id, former, current).slice(0, 32),
    kind: 'rename',
    object,
    summary:
      renamer === 'copy'
        ? `the copy may have ${isMoved ? 'moved' : 'renamed'} it to ${current}`
        : `it may be the one that the base calls ${former}`,
    original: isMoved ? former : former.slice(1, -1),
    ours: `one object, now called ${current}, which keeps its id`,
    theirs: hasNamesake
      ? `two objects: what is called ${former} or ${current} goes by that name, whatever it holds`
      : `two objects: ${former} is gone, and ${current} is new`,
    involved: [],
    choices: {
      ours: { effects: [], outside: [] },
      theirs: { effects: renamer === 'copy' && !hasNamesake ? replacing : [], outside: [] },
    },
  };
}
