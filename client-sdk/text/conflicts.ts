import type { Choice, Conflict, DecidedConflict } from '../../merge-engine/index.ts';
import type { ServerConflict } from '../protocol/schemas/resources.ts';
import { CATEGORY_TITLES } from './change-groups.ts';
import type { UnfoldOption } from './changes.ts';
import { FEW_CONFLICTS, groupConflicts, inOrderOfImportance, takenAlong } from './conflict-groups.ts';
import type { Consequence } from './consequences.ts';
import { revealerFor } from './invisible.ts';
import { counted, firstLine, indented, lines, named, paragraphs, table, withCommas, wrapped } from './layout.ts';
import { broughtByText } from './reports.ts';
import { sentenceText } from './sentences.ts';
import { labelsFor, SIDES, type SideLabels } from './side-labels.ts';

/** The most conflicts or decisions that are listed unasked, and how many are listed of more than that. */
const MOST_IN_FULL = 20;
const FIRST_OF_MANY = 10;

interface ReportOptions extends UnfoldOption {
  /** The command that resolves the conflicts, up to its ids. */
  command?: string | undefined;
}

function listedOf<T extends Conflict>(conflicts: T[], { unfold }: UnfoldOption): T[] {
  return inOrderOfImportance(conflicts).slice(
    0,
    unfold || conflicts.length <= MOST_IN_FULL ? undefined : FIRST_OF_MANY,
  );
}

/** Lists conflicts, the most important first. Many open with their counts, and are cut short. */
export function conflictReport(
  conflicts: ServerConflict[],
  sideLabels: SideLabels,
  options: ReportOptions = {},
): string {
  const [{ command }, listed, total] = [options, listedOf(conflicts, options), conflicts.length];
  const take = (conflict: Conflict | undefined) => {
    const { ours, theirs } = labelsFor(conflict, sideLabels);
    return `--take ${ours.word}|${theirs.word}`;
  };
  const nextStep = (conflict: ServerConflict) => {
    const { id, accepts } = conflict;
    const own = accepts && `, or --${accepts} ${accepts === 'value' ? 'TEXT' : 'NAME'}`;
    return `Next: ${command} ${id} ${take(conflict)}${own ?? ''}`;
  };
  const listing = command?.replace('resolve', 'conflicts');
  return paragraphs(
    total > FEW_CONFLICTS && lines(`${counted(total, 'conflict')}:`, indented(conflictCounts(conflicts))),
    listed.map((conflict, index) =>
      lines(conflictText(conflict, sideLabels, index, total), command && nextStep(conflict)),
    ),
    lines(
      total > listed.length &&
        `${withCommas(total - listed.length)} more are not shown. To see them${listing ? `: ${listing} --unfold` : ', pass --unfold.'}`,
      total > FEW_CONFLICTS &&
        command && [
          `To decide many at once: ${command} [--layer L] [--kind K] [--property P] ${take(listed[0])}`,
          `To share them out: ${listing} --output FILE.csv, and then ${command} --from FILE.csv`,
        ],
    ),
  );
}

/** How many conflicts there are of each layer, kind and property. */
export function conflictCounts(conflicts: Conflict[]): string {
  const rows = groupConflicts(conflicts).map(
    ({ category, layer, kind, property, conflicts: { length } }, index, all) => [
      category === all[index - 1]?.category ? '' : CATEGORY_TITLES[category],
      layer,
      kind,
      property,
      withCommas(length),
    ],
  );
  return table([['', 'Layer', 'Kind', 'Property', 'Count'], ...rows]);
}

export function conflictText(conflict: ServerConflict, labels: SideLabels, index: number, total: number): string {
  const sideLabels = labelsFor(conflict, labels);
  const { id, kind, object, summary, original, ours, theirs, published } = revealedConflict(conflict);
  const way = published?.broughtBy ? `, ${broughtByText(published.broughtBy, 'brought')}` : '';
  const by = published && `${published.author}, version ${published.version}: "${firstLine(published.message)}"${way}`;
  const master = theirs ?? '(none)';
  const values = [
    ...(kind === 'property' || (original !== null && kind !== 'deletion') ? [['original', original ?? '(none)']] : []),
    [sideLabels.ours.label.padEnd(9), ours ?? '(none)'],
    [
      sideLabels.theirs.label,
      by ? `${master}${master.length > 50 || master.includes('\n') ? '\n' : '      '}${by}` : master,
    ],
  ];
  const consequences = SIDES.flatMap((side) => {
    const text = consequencesText(takenAlong([conflict], side, labels));
    return text ? [[`Taking ${sideLabels[side].word}`, text]] : [];
  });
  return lines(
    `Conflict ${index + 1} of ${total} (${id})  ${named(object)}: ${summary}`,
    indented(table([...values, ...consequences])),
  );
}

/** A conflict for display only, with invisible differences between its values spelled out. */
export function revealedConflict<T extends Conflict & { choice?: Choice | undefined }>(conflict: T): T {
  const { original, ours, theirs, choice } = conflict;
  const own = choice && 'value' in choice ? choice.value : undefined;
  const shown = revealerFor([original, ours, theirs, own]);
  return {
    ...conflict,
    original: original && shown(original),
    ours: ours && shown(ours),
    theirs: theirs && shown(theirs),
    ...(own && { choice: { value: shown(own) } }),
  };
}

export function consequencesText(consequences: Consequence[]): string {
  return lines(
    consequences.flatMap(({ sentence, contents = [] }) => [
      sentenceText(sentence),
      ...contents.map(({ label, names: [first, ...rest] }) =>
        indented(wrapped([`${label}: ${first}`, ...rest]).replaceAll('\n', '\n  ')),
      ),
    ]),
  );
}

export function decisionList(
  decisions: (DecidedConflict & { by?: string })[],
  labels: SideLabels,
  options: UnfoldOption = {},
): string {
  const rows = listedOf(decisions, options).map((given) => {
    const [decision, sideLabels] = [revealedConflict(given), labelsFor(given, labels)];
    const { object, summary, choice, by } = decision;
    const values = SIDES.map((side) => [sideLabels[side].label, decision[side] ?? '(none)']);
    const outcome = lines(
      `${choiceText(choice, sideLabels)}${by ? `, by ${by}` : ''}`,
      'take' in choice && consequencesText(takenAlong([decision], choice.take, labels)),
    );
    return lines(`${named(object)}: ${summary}`, indented(table([...values, ['decided', outcome]])));
  });
  const more = decisions.length - rows.length;
  const all = lines(
    more > 0 && conflictCounts(decisions),
    rows,
    more > 0 && `${withCommas(more)} more are not shown. To see them, pass --unfold.`,
  );
  return all && lines('Decisions', indented(all));
}

function choiceText(choice: Choice, sideLabels: SideLabels): string {
  if ('take' in choice) return `for ${sideLabels[choice.take].label}`;
  return 'value' in choice ? `on the value ${choice.value}` : `on the new name "${choice.rename}"`;
}
