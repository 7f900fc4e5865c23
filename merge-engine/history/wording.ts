import type { Conflict, Effect } from '../merge/conflict.ts';
import type { Disputed } from '../merge/conflicts/disputed.ts';
import type { Side } from '../merge/three-way.ts';
import { entryIn, propertyOf } from '../model/meaning/groups.ts';
import { objectInWords } from '../model/names.ts';
import { valueOfFact } from './values.ts';

/** What only history can say of a conflict. */
interface ConflictHistory {
  disputed: readonly Disputed[];
  /** The target's objects that stand in for others of their names. */
  namesakes: ReadonlySet<string>;
  /** Whether the target's branch lacks an object, and never deleted it. */
  wasNeverHad(id: string): boolean;
}

/** Rewords a conflict to fit its branches' history: an object that the target never had is not called deleted. */
export function rewordForHistory<Found extends Conflict>(conflict: Found, past: ConflictHistory): Found {
  const { kind, object, choices, theirs } = conflict;
  const { wasNeverHad } = past;
  const lacking = choices.ours.effects.filter((each) => each.action === 'restores' && wasNeverHad(each.object.id));
  const isAboutLacking = kind === 'deletion' && wasNeverHad(object.id);
  const withActionRenamed = (side: Side, from: Effect['action'], to: Effect['action']) => ({
    ...choices[side],
    effects: choices[side].effects.map((effect) =>
      effect.action === from && wasNeverHad(effect.object.id) ? { ...effect, action: to } : effect,
    ),
  });
  const lines = new Map(
    lacking.map(({ object }) => objectInWords(object)).map((name) => [`deleted ${name}`, `has never had ${name}`]),
  );
  const rewordedTheirs = theirs?.replace(/^.*$/gm, (line) => lines.get(line) ?? line) ?? null;
  return {
    ...conflict,
    summary: isAboutLacking ? 'the target has never had it' : summaryOf(conflict, past),
    theirs: isAboutLacking ? 'not there' : rewordedTheirs,
    choices: {
      ours: withActionRenamed('ours', 'restores', 'adds'),
      theirs: lacking.length > 0 ? withActionRenamed('theirs', 'deletes', 'leaves out') : choices.theirs,
    },
  };
}

/** A conflict's summary, with the reason why its value is disputed. */
function summaryOf(
  { kind, object, involved, property, summary }: Conflict,
  { disputed, namesakes }: ConflictHistory,
): string {
  const isDisputed = ({ id, key }: Disputed) => {
    if (key === undefined) return kind === 'deletion' && id === object.id;
    const value = valueOfFact(key);
    return propertyOf(value.key) === property?.property && [id, entryIn(value.key)].includes(object.id);
  };
  if (!disputed.some(isDisputed)) return summary;
  if ([object, ...involved].some(({ id }) => namesakes.has(id)))
    return `${summary}. The change was made to another object of the same name`;
  return kind === 'property' ? `${summary}. A branch has taken this change back or left it out before` : summary;
}
