/** The effects of a change. They are worded here once, for the terminal, the release notes and the page. */
import { groupBy, typeLabel, unique } from '../../merge-engine/basics.ts';
import type { Break, Effects, Finding, ObjectRef, ResultChange } from '../../merge-engine/index.ts';
import type { AnalysesReport } from '../protocol/schemas/catalog.ts';
import type { EffectsSummary } from '../protocol/schemas/effects.ts';
import { analysesSections, analysesVerdict, catalogSentence } from './analyses.ts';
import type { UnfoldOption } from './changes.ts';
import { gainItems, isUncertain, lossText, type Tense } from './gains.ts';
import { counted, lines, namedInline, withCommas } from './layout.ts';
import { MOST_NAMES, type Section, sectionsText } from './sections.ts';
import { type ListItem, type NameList, sentenceText } from './sentences.ts';

/** A report that has effects. */
export interface WithEffects {
  effects: Effects;
  analyses?: AnalysesReport | undefined;
}

/** The first part of a qualified name, and its dot. */
const SUBJECT_AREA = /^("(?:[^"]|"")*")\.?/;

/** The sections that have something to tell. */
export function effectSections({ effects, analyses }: WithEffects, tense: Tense): Section[] {
  const { breaks, results, variables, gains, losses, security, projects } = effects;
  const [certain, uncertain] = [gains.filter((gain) => !isUncertain(gain)), gains.filter(isUncertain)];
  const saved = analysesSections(analyses ?? {}, analyses?.catalog.master);
  const sections: Section[] = [
    { title: 'Wider access', tone: 'warning', items: gainItems(certain, tense), isNeverCut: true },
    { title: 'Names that break', tone: 'warning', items: breaks.map(breakItem) },
    ...saved.broken,
    ...saved.mayBreak,
    {
      title: 'Results that may differ',
      tone: 'warning',
      items: [...resultItems(results), ...variableItems(variables)],
    },
    ...saved.affected,
    ...saved.mended,
    {
      title: 'Access that may change',
      tone: 'warning',
      items: [...gainItems(uncertain, tense), ...security.map(securityItem)],
      isNeverCut: true,
    },
    { title: 'Narrower access', tone: 'info', items: losses.map((loss) => ({ sentence: [lossText(loss, tense)] })) },
    { title: 'Projects concerned', tone: 'info', items: projects.map(projectItem) },
  ];
  return sections.filter(({ items }) => items.length > 0);
}

/** Whether a change breaks no name, alters no result and leaves all access as it was. */
export function isWithoutEffect({ projects: _, ...parts }: Effects): boolean {
  return Object.values(parts).every(({ length }) => length === 0);
}

/** The effects in one sentence. It also says what does not happen, which no section does. */
export function effectsVerdict(effects: Effects): string {
  return summaryVerdict(summarizeEffects(effects));
}

export function summarizeEffects(effects: Effects): EffectsSummary {
  return {
    breakCount: effects.breaks.length,
    subjectAreaCount: unique(effects.results.flatMap(({ objects }) => objects.map(areaOf))).length,
    variableCount: effects.variables.length,
    access: accessVerdict(effects),
  };
}

export function summaryVerdict(summary: EffectsSummary): string {
  const saved = summary.brokenItemCount ? ` ${brokenItemsText(summary)}.` : '';
  const names = summary.breakCount > 0 ? breaksText(summary) : 'No name breaks';
  return `${names}, ${resultsText(summary) ?? 'no column is calculated differently'}, and access ${summary.access}.${saved}`;
}

/** Only what does happen, in a few words each, as for a list. The gravest comes first. */
export function effectLabels(summary: EffectsSummary): string[] {
  const { access, breakCount, brokenItemCount = 0 } = summary;
  const all = [
    access !== 'stays as it is' && `access ${access}`,
    brokenItemCount > 0 && brokenItemsText(summary),
    breakCount > 0 && breaksText(summary),
    resultsText(summary),
  ];
  return all.flatMap((label) => label || []);
}

export function mayWidenAccess(summary: EffectsSummary | undefined): boolean {
  return summary !== undefined && summary.access !== 'stays as it is' && summary.access !== 'narrows';
}

function breaksText({ breakCount }: EffectsSummary): string {
  return counted(breakCount, 'name breaks', 'names break');
}

function brokenItemsText({ brokenItemCount = 0 }: EffectsSummary): string {
  return counted(brokenItemCount, 'saved item breaks', 'saved items break');
}

function resultsText({ subjectAreaCount, variableCount }: EffectsSummary): string | undefined {
  if (subjectAreaCount > 0) return `results may differ in ${counted(subjectAreaCount, 'subject area')}`;
  return variableCount > 0 ? `${counted(variableCount, 'variable')} may have another value` : undefined;
}

function accessVerdict({ gains, losses, security }: Effects): EffectsSummary['access'] {
  const [widens, narrows] = [gains, losses].map((all) => all.some((gain) => !isUncertain(gain)));
  const mayWiden = gains.length + security.length > 0;
  if (widens) return narrows ? 'widens and narrows' : 'widens';
  if (narrows) return mayWiden ? 'narrows and may widen' : 'narrows';
  return mayWiden || losses.length > 0 ? 'may change' : 'stays as it is';
}

export function effectsText(report: WithEffects, tense: Tense, options: UnfoldOption): string {
  const { effects, analyses } = report;
  return lines(
    effectsVerdict(effects),
    analyses && [analysesVerdict(analyses), sentenceText(catalogSentence(analyses.catalog))],
    sectionsText(effectSections(report, tense), options),
  );
}

/** The findings without those that the effects give as names that break. */
export function withoutBreaks(findings: Finding[]): Finding[] {
  return findings.filter(({ rule }) => rule !== 'breaks-analyses');
}

export function areaOf({ name }: Pick<ObjectRef, 'name'>): string {
  return SUBJECT_AREA.exec(name)?.[1] ?? '';
}

/** A qualified name without its subject area, as analyses use it. */
export function withoutArea(name: string): string {
  return name.replace(SUBJECT_AREA, '') || name;
}

/** A presentation object's type, as an analyst calls it. */
export function kindOf({ type }: ObjectRef): string {
  return typeLabel(type).replace(/^Presentation (.)/, (_, letter: string) => letter.toUpperCase());
}

function breakItem({ kind, object, subjectArea, newName, takenBy, businessModel }: Break): ListItem {
  const what = {
    deleted: 'is deleted',
    moved: `is moved to ${newName}`,
    renamed: `is renamed to ${newName}`,
    unaliased: `no longer works as a name of ${newName}`,
    unavailable: `answers no query, as its business model ${businessModel?.name} is switched off`,
  }[kind];
  const canAlias = (kind === 'renamed' || kind === 'unaliased') && subjectArea !== '';
  const sequel = takenBy
    ? ` The name now leads to another one, ${takenBy.name}.`
    : canAlias
      ? ' An alias of the old name would keep it working.'
      : '';
  return { sentence: [`${kindOf(object)} ${object.name} ${what}.${sequel}`] };
}

/** One item for all the causes that reach the same objects. Those that reach the most columns come first. */
function resultItems(results: ResultChange[]): ListItem[] {
  const sizeOf = ({ shares = [] }: ResultChange) => shares.reduce((sum, { count }) => sum + count, 0);
  const causeText = ({ cause, properties }: ResultChange) => `${namedInline(cause)} (${properties.join(', ')})`;
  const ordered = results.toSorted((one, other) => sizeOf(other) - sizeOf(one));
  return [...groupBy(ordered, ({ objects }) => objects.map(({ id }) => id).join()).values()].map(([first, ...more]) => {
    const lists = [{ lead: 'and through', names: more.map(causeText) }, ...reachedLists(first)];
    return {
      sentence: ['Through ', { object: first.cause }, ` (${first.properties.join(', ')})`],
      lists: lists.filter(({ names }) => names.length > 0),
    };
  });
}

/** The whole subject areas that a cause reaches, and then one list for each other, with its whole tables first. */
function reachedLists({ objects, shares = [] }: ResultChange): NameList[] {
  const byIsArea = groupBy(objects, ({ type }) => type === 'PresentationCatalog');
  const isTable = ({ type }: ObjectRef) => Number(type === 'PresentationTable');
  const parts = [...groupBy(byIsArea.get(false) ?? [], areaOf)].map(([area, own]) => {
    const share = shares.find(({ subjectArea }) => subjectArea === area);
    const isLong = share !== undefined && own.length > MOST_NAMES;
    return {
      lead: isLong
        ? `in ${withCommas(share.count)} of the ${withCommas(share.total)} columns of ${area}:`
        : `in ${area}:`,
      names: own.toSorted((one, other) => isTable(other) - isTable(one)).map(({ name }) => withoutArea(name)),
    };
  });
  return [{ lead: 'in all of', names: (byIsArea.get(true) ?? []).map(({ name }) => name) }, ...parts];
}

function variableItems(variables: ObjectRef[]): ListItem[] {
  const lists = [{ lead: 'if they read', names: variables.map(namedInline) }];
  return variables.length > 0 ? [{ sentence: ['In the filters, prompts and formulas of analyses'], lists }] : [];
}

function securityItem({ object, properties, feeds = [], restricted = [] }: Effects['security'][number]): ListItem {
  const lists = [
    { lead: 'Who a user is, or what each user gets, can follow from it through', names: feeds.map(namedInline) },
    { lead: 'It may show more of the restricted', names: restricted.map(namedInline) },
  ];
  return {
    sentence: [{ object }, ` (${properties.join(', ')})`],
    lists: lists.filter(({ names }) => names.length > 0),
  };
}

function projectItem({ project, objects }: Effects['projects'][number]): ListItem {
  return { sentence: [`Project "${project.name}"`], lists: [{ lead: 'holds', names: objects.map(namedInline) }] };
}
