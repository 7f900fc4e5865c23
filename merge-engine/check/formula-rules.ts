/** Rules that read formulas. */
import { unique } from '../collections.ts';
import { DIMENSION, MAPPING } from '../format/logical.ts';
import { propertyLabel, propertyRule, typesWith } from '../format/table.ts';
import { faultInWords } from '../formula/faults.ts';
import { FUNCTIONS } from '../formula/functions.ts';
import { quoted } from '../formula/tokens.ts';
import { type Node, nodesOf, operandsAmong, tablesAmong } from '../formula/tree.ts';
import { TYPE_NAMES, type TypeMismatch } from '../formula/types.ts';
import { withNames } from '../model/meaning/formula.ts';
import { withAncestors } from '../model/model.ts';
import { isSet, type Outline, targetsOf } from '../model/outline.ts';
import { businessModelOf, isUsableForTime } from './business-model.ts';
import { parentCauses, timeFlagCauses } from './causes.ts';
import type { FormulaSite, TypedSite } from './formulas.ts';
import type { CheckContext, CheckRule, Problem } from './rule.ts';

/** The subject of a sentence about one of an object's formulas, such as `Its mapping in "Orders"`. */
function sentenceSubjectOf({ holder, link: { property, targets } }: FormulaSite, { nameOf }: CheckContext): string {
  if (property === MAPPING) return `Its mapping in "${holder.name}"`;
  const label = `Its ${propertyLabel(holder.type, property)}`;
  return propertyRule(holder.type, property).merge === 'keyed' ? `${label} on ${nameOf(targets[0] ?? '')}` : label;
}

function spellerFor({ operands }: FormulaSite, { model }: CheckContext): (text: string) => string {
  const names = operands.map((id) => quoted(model.outline(id)?.name ?? '?'));
  return (text) => withNames(text, names);
}

/** The mark and the causes of a problem in a formula. `operands` are those whose types cause it. */
function markAndCauses(
  site: FormulaSite,
  { formulas }: CheckContext,
  operands: string[] = [],
): Pick<Problem, 'mark' | 'causes'> {
  return {
    mark: `${site.holder.id} ${site.key}`,
    causes: [{ id: site.holder.id, key: site.key }, ...formulas.causesOf(operands)],
  };
}

function mismatchRule(kinds: TypeMismatch['kind'][], id: string, mend: string): CheckRule {
  const describe = (site: TypedSite, { parts, demand }: TypeMismatch, context: CheckContext): Problem => {
    const phrases = parts.map(([{ start, end }, type]) => {
      const text = spellerFor(site, context)(site.text.slice(start, end)).replace(/\s+/g, ' ');
      return `${text.length > 80 ? `${text.slice(0, 80)}…` : text}${type ? ` is ${TYPE_NAMES[type]}` : ''}`;
    });
    const message = `In ${sentenceSubjectOf(site, context).replace('Its', 'its')}, ${phrases.join(' and ')}${parts[0]?.[1] ? ', but' : ''} ${demand}.`;
    const operands = parts.flatMap(([node]) => operandsAmong(nodesOf(node), site.operands));
    return { message, mend, ...markAndCauses(site, context, operands) };
  };
  return {
    id,
    severity: 'warning',
    readsText: true,
    dependsOn: {},
    find: (outline, context) =>
      context.formulas.typedSitesOf(outline).flatMap((site) =>
        site.mismatches
          .filter(({ kind }) => kinds.includes(kind))
          .slice(0, 1)
          .map((mismatch) => describe(site, mismatch, context)),
      ),
  };
}

const CAST = 'Convert it with CAST, or change the type of the physical column.';

export const FORMULA_RULES: CheckRule[] = [
  {
    id: 'formula-syntax',
    readsText: true,
    code: '27002',
    severity: 'error',
    find: (outline, context) =>
      context.formulas.sitesOf(outline).flatMap((site) => {
        const { fault } = context.formulas.parse(site.text);
        if (!fault) return [];
        return {
          message: `${sentenceSubjectOf(site, context)} cannot be read: ${faultInWords(site.text, fault, spellerFor(site, context))}`,
          mend: 'Correct the formula.',
          ...(!fault.isCertain && { severity: 'warning' }),
          mark: `${markAndCauses(site, context).mark} ${fault.isCertain}`,
        };
      }),
  },
  {
    id: 'missing-operand',
    readsText: true,
    severity: 'error',
    find: (outline, context) =>
      context.formulas.typedSitesOf(outline).flatMap((site) => {
        const places = nodesOf(site.tree).flatMap((node) =>
          node.kind === 'operand' && !site.operands[node.place - 1] ? node.place : [],
        );
        if (places.length === 0) return [];
        return {
          message: `${sentenceSubjectOf(site, context)} has "%${places[0]}", and no such operand.`,
          mend: 'Enter the formula again in the Administration Tool.',
          ...markAndCauses(site, context),
        };
      }),
  },
  {
    id: 'unbound-name',
    readsText: true,
    severity: 'warning',
    find: (outline, context) =>
      context.formulas.typedSitesOf(outline).flatMap((site) => {
        const nodes = nodesOf(site.tree);
        const tables = tablesAmong(nodes);
        // A shorter name can be a variable's, or a word that the parser does not know.
        const name = nodes.find((node) => node.kind === 'name' && node.parts.length > 2 && !tables.has(node));
        if (!name) return [];
        return {
          message: `${sentenceSubjectOf(site, context)} names ${site.text.slice(name.start, name.end)}, and refers to no such object.`,
          mend: 'Enter the formula again in the Administration Tool.',
          ...markAndCauses(site, context),
        };
      }),
  },
  mismatchRule(['arithmetic'], 'arithmetic-type', CAST),
  mismatchRule(['aggregation'], 'aggregation-type', 'Count it, or map the column to a number.'),
  mismatchRule(['comparison'], 'comparison-type', CAST),
  mismatchRule(['argument', 'condition'], 'argument-type', CAST),
  mismatchRule(['results'], 'result-type', CAST),
  mismatchRule(['argument count'], 'argument-count', 'Correct the call.'),
  {
    id: 'no-condition',
    readsText: true,
    severity: 'warning',
    types: typesWith(({ condition }) => condition),
    find: (outline, context) =>
      context.formulas.typedSitesOf(outline).flatMap((site) => {
        const { type, link } = site;
        if (!type || type === 'condition' || !propertyRule(outline.type, link.property).condition) return [];
        return {
          message: `${sentenceSubjectOf(site, context)} is ${TYPE_NAMES[type]}, and no condition.`,
          mend: 'Compare it with something.',
          ...markAndCauses(site, context),
        };
      }),
  },
  {
    id: 'mapping-type',
    severity: 'warning',
    types: ['LogicalColumn'],
    dependsOn: {},
    find: ({ id }, context) => {
      const mappings = context.formulas.mappingsOf(id);
      const known =
        mappings.length > 1
          ? mappings.flatMap((site) => context.formulas.withTypes(site) ?? []).filter(({ type }) => type)
          : [];
      if (unique(known.map(({ type }) => type)).length < 2) return [];
      const phrases = known.map(({ type = 'text', holder }) => `${TYPE_NAMES[type]} in "${holder.name}"`).sort();
      return [{ message: `It is ${phrases.join(', and ')}.`, mend: CAST, causes: context.formulas.causesOf([id]) }];
    },
  },
  {
    id: 'time-series',
    readsText: true,
    severity: 'error',
    types: ['LogicalColumn'],
    dependsOn: { restores: ['Dimension', 'LogicalKey'] },
    find: (column, context) =>
      context.formulas
        .typedSitesOf(column)
        .flatMap((site) =>
          nodesOf(site.tree).flatMap((node) =>
            node.kind === 'call' && FUNCTIONS.get(node.name)?.isTimeSeries
              ? timeSeriesProblems(column, site, node, context)
              : [],
          ),
        ),
  },
  {
    id: 'physical-operand',
    severity: 'warning',
    types: ['LogicalColumn'],
    find: (column, { model, nameOf }) =>
      targetsOf(column, 'Expr')
        .filter((id) => model.outline(id)?.type === 'PhysicalColumn')
        .map((id) => ({
          message: `It is derived from ${nameOf(id)}, which is no logical column.`,
          mend: 'Derive it from logical columns, or map it in a source.',
          related: [id],
        })),
  },
  {
    id: 'foreign-operand',
    readsText: true,
    severity: 'warning',
    types: ['LogicalColumn'],
    dependsOn: {},
    find: (column, context) =>
      context.formulas.sitesOf(column).flatMap((site) => {
        const { model, nameOf } = context;
        const own = businessModelOf(model, column.id);
        const stray = context.formulas.outerOperandsOf(site).find((id) => (businessModelOf(model, id) ?? own) !== own);
        if (stray === undefined) return [];
        return {
          message: `${sentenceSubjectOf(site, context)} uses ${nameOf(stray)}, which is in another business model.`,
          mend: 'Use a column of its own business model.',
          mark: site.key,
          causes: [{ id: site.holder.id, key: site.key }, ...parentCauses(model, column.id, stray)],
        };
      }),
  },
];

/** The problem of a time series call with no usable time dimension. If it names no level, any will do. */
function timeSeriesProblems(column: Outline, site: FormulaSite, call: Node<'call'>, context: CheckContext): Problem[] {
  const { model, nameOf } = context;
  const named = call.arguments
    .slice(1)
    .flatMap(({ value }) => (value?.kind === 'operand' ? withAncestors(model, site.operands[value.place - 1]) : []));
  const own = named.find(({ type }) => type === DIMENSION);
  const dimensions = own ? [own] : model.childrenOf(businessModelOf(model, column.id) ?? '', DIMENSION);
  if (dimensions.some((dimension) => isUsableForTime(model, dimension))) return [];
  const lack = own
    ? `${nameOf(own.id)} ${isSet(own, '@isTimeDim') ? 'has no chronological key' : 'is no time dimension'}`
    : 'its business model has no time dimension with a chronological key';
  return [
    {
      message: `${sentenceSubjectOf(site, context)} uses ${call.name}, but ${lack}.`,
      mend: 'Mark the dimension as Time, and give its lowest level a chronological key.',
      ...(!own && { severity: 'warning' }),
      mark: `${site.holder.id} ${site.key} ${own !== undefined}`,
      causes: [{ id: site.holder.id, key: site.key }, ...dimensions.flatMap(({ id }) => timeFlagCauses(model, id))],
      near: own ? model.nestedIn(own.id).map(({ id }) => id) : [businessModelOf(model, column.id) ?? ''],
    },
  ];
}
