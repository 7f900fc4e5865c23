import type { Choice, DecidedConflict, ObjectRef, Side } from '../../merge-engine/index.ts';
import type { ServerConflict } from '../protocol/schemas.ts';
import { firstLine, indented, lines, mentioned, named, paragraphs, some, table } from './layout.ts';

/** What the two sides are called: in a report, and after `--take`. */
export type Voice = Record<Side, { label: string; word: string }>;

export const OF_CHECKOUT: Voice = {
  ours: { label: 'yours', word: 'mine' },
  theirs: { label: 'master', word: 'master' },
};
export const OF_REVERT: Voice = {
  ours: { label: 'undone', word: 'mine' },
  theirs: { label: 'master', word: 'master' },
};
export const OF_FOLDERS: Voice = { ours: { label: 'ours', word: 'ours' }, theirs: { label: 'theirs', word: 'theirs' } };

const SIDES: Side[] = ['ours', 'theirs'];

export function sideNamed(word: string): Side {
  return word === 'mine' || word === 'ours' ? 'ours' : 'theirs';
}

/** `command` is how to resolve them, where they can be resolved one by one. */
export function conflictReport(conflicts: ServerConflict[], voice: Voice, command?: string): string {
  return paragraphs(
    conflicts.map((conflict, index) =>
      lines(conflictText(conflict, voice, index, conflicts.length), command && nextStep(conflict, voice, command)),
    ),
  );
}

export function conflictText(conflict: ServerConflict, voice: Voice, index: number, total: number): string {
  const { id, kind, object, summary, original, ours, theirs, involved, published, choices } = conflict;
  const by = published && `${published.author}, version ${published.version}: "${firstLine(published.message)}"`;
  const master = theirs ?? '(none)';
  const values = [
    ...(kind === 'property' || (original !== null && kind !== 'deletion') ? [['original', original ?? '(none)']] : []),
    [voice.ours.label.padEnd(9), ours ?? '(none)'],
    [
      voice.theirs.label,
      by ? `${master}${master.length > 50 || master.includes('\n') ? '\n' : '      '}${by}` : master,
    ],
  ];
  // The two objects of a name conflict are called the same, so only their sides tell them apart.
  const rivals = kind === 'name' ? { ours: object.id, theirs: involved[0]?.id } : undefined;
  const whose = ({ id: other }: ObjectRef) => {
    const side = SIDES.find((each) => rivals?.[each] === other);
    return side ? ` (${voice[side].label})` : '';
  };
  const consequences = SIDES.flatMap((side) => {
    const { effects, outside } = choices[side];
    const told = effects.map(
      ({ action, object: other, properties }) =>
        `${action} ${properties.length > 0 ? `the ${properties.join(', ')} of ` : ''}${mentioned(other)}${whose(other)}`,
    );
    const all = [
      ...some(told, 10),
      ...(outside.length > 0 ? ['reaches outside your subset, so only an administrator may choose it'] : []),
    ];
    return all.length > 0 ? [[`Taking ${voice[side].word}`, all.join('\n')]] : [];
  });
  return lines(
    `Conflict ${index + 1} of ${total} (${id})  ${named(object)}: ${summary}`,
    indented(table([...values, ...consequences])),
  );
}

function nextStep({ id, accepts }: ServerConflict, voice: Voice, command: string): string {
  const own = accepts && `, or --${accepts} ${accepts === 'value' ? 'TEXT' : 'NAME'}`;
  return `Next: ${command} ${id} --take ${voice.ours.word}|${voice.theirs.word}${own ?? ''}`;
}

export function decisionList(decisions: (DecidedConflict & { by?: string })[], voice: Voice): string {
  const rows = decisions.map((decision) => {
    const { object, summary, choice, by } = decision;
    const values = SIDES.map((side) => [voice[side].label, decision[side] ?? '(none)']);
    return lines(
      `${named(object)}: ${summary}`,
      indented(table([...values, ['decided', `${choiceText(choice, voice)}${by ? `, by ${by}` : ''}`]])),
    );
  });
  return rows.length > 0 ? lines('Decisions', indented(lines(rows))) : '';
}

function choiceText(choice: Choice, voice: Voice): string {
  if ('take' in choice) return `for ${voice[choice.take].label}`;
  return 'value' in choice ? `on the value ${choice.value}` : `on the new name "${choice.rename}"`;
}
