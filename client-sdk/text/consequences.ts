/** The consequences of a choice. None is left out, since a decision must drop nothing that its report did not name. */
import { groupBy, typeLabel } from '../../merge-engine/basics.ts';
import type { Conflict, Effect, Side } from '../../merge-engine/index.ts';
import { grantingText } from './gains.ts';
import type { Sentence, Tone } from './sentences.ts';

/** One thing that taking a side of a conflict does. */
export interface Consequence {
  sentence: Sentence;
  tone?: Tone;
  /** The objects below a deleted one, by type. */
  contents?: { label: string; names: string[] }[];
}

/** The consequences of taking `side`. `labels` are what the two sides are called. */
export function consequencesOf(conflict: Conflict, side: Side, labels: Record<Side, string>): Consequence[] {
  const { effects, gains = [], outside } = conflict.choices[side];
  const warnings = gains.map(grantingText);
  if (outside.length > 0) warnings.push('reaches outside the subset, so only an administrator may choose it');
  return [
    ...effects.map((effect) => {
      const owner = sideOf(effect, conflict);
      return consequenceOf(effect, owner ? ` (${labels[owner]})` : '');
    }),
    ...warnings.map((text): Consequence => ({ sentence: [text], tone: 'warning' })),
  ];
}

/** The side that an object of a name conflict comes from. Both have one name, so only the side tells them apart. */
function sideOf({ object: { id } }: Effect, { kind, object, involved }: Conflict): Side | undefined {
  if (kind !== 'name') return undefined;
  if (id === object.id) return 'ours';
  return id === involved[0]?.id ? 'theirs' : undefined;
}

function consequenceOf(effect: Effect, whose: string): Consequence {
  const { action, object, properties } = effect;
  const contents = contentsOf(effect);
  const parts = properties.length > 0 ? `the ${properties.join(', ')} of ` : '';
  return { sentence: [`${action} ${parts}`, { object }, whose, contents.length > 0 ? ', with' : ''], contents };
}

/** The objects below a deleted one, by type. Each name leaves out the part that it shares with the deleted one's. */
function contentsOf({ object, contents = [] }: Effect) {
  const start = `${object.name}.`;
  return [...groupBy(contents, ({ type }) => typeLabel(type))].map(([label, own]) => ({
    label: own.length > 1 ? `${label} (${own.length})` : label,
    names: own.map(({ name }) => (name.startsWith(start) ? name.slice(start.length) : name)),
  }));
}
