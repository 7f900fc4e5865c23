import { compareText, groupBy, isDefined, remembered, unique, uniqueBy } from '../collections.ts';
import { ClaimIndex } from '../model/meaning/claims.ts';
import { resolverFor } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import type { Outline } from '../model/outline.ts';
import type { Repository } from '../model/repository.ts';
import { Formulas } from './formulas.ts';
import { JoinGraph } from './join-graph.ts';
import type { CheckRule, Problem, Rule } from './rule.ts';
import { RULES } from './rules.ts';
import { scopeOf } from './scope.ts';
import { Sources } from './sources.ts';

export interface Finding {
  rule: string;
  /** Oracle's number for the same rule. */
  code?: string | undefined;
  severity: 'error' | 'warning';
  /** An object of the model or, under a rule about something outside it, that thing. */
  object: ObjectRef;
  message: string;
  /** Advice on how to mend the problem. */
  mend: string;
}

/** A warning about an object that comes from no rule of the check. */
export type Warning = Pick<Finding, 'object' | 'message'>;

/** A problem of an object under a rule. Its key survives renames, so two models' problems can be compared. */
export interface Violation extends Omit<Problem, 'severity'>, Pick<CheckRule, 'severity'> {
  key: string;
  rule: CheckRule;
  id: string;
}

/** Checks a whole repository. `isSubset` leaves out the rules that only a master must obey. */
export function check(repository: Repository, { isSubset = false } = {}): Finding[] {
  return checkWith(isSubset ? RULES.filter(({ needsWhole }) => !needsWhole) : RULES, repository);
}

/** Checks a whole repository against these rules. Duplicate ids are reported whatever the rules are. */
export function checkWith(rules: readonly Rule[], repository: Repository): Finding[] {
  const found = violations(repository, repository.outlines(), rules.filter(isCheckRule));
  return sortFindings([
    ...duplicateIds(repository),
    ...found.map((violation) => toFinding(violation, repository)),
    ...externalFindings(repository, rules).values(),
  ]);
}

/** The findings that `after` has and `before` has not. `edited` are the ids of the objects that differ. */
export function checkEdits(
  before: Model,
  after: Model,
  edited: Iterable<string>,
  rules: readonly Rule[] = RULES,
): Finding[] {
  const found = newViolations(after, before, scopeOf(edited, before, after), rules.filter(isCheckRule));
  const known = externalFindings(before, rules);
  return sortFindings([
    ...found.map((violation) => toFinding(violation, after)),
    ...[...externalFindings(after, rules)].flatMap(([key, finding]) => (known.has(key) ? [] : finding)),
  ]);
}

function isCheckRule(rule: Rule): rule is CheckRule {
  return 'find' in rule;
}

/** The findings about things outside the model, by a key that is the same in any model. */
function externalFindings(model: Model, rules: readonly Rule[]): Map<string, Finding> {
  const found = new Map<string, Finding>();
  for (const rule of rules.filter((each) => 'findExternal' in each)) {
    for (const { mark, ...problem } of rule.findExternal(model))
      found.set(`${rule.id} ${problem.object.id} ${mark}`, { rule: rule.id, severity: rule.severity, ...problem });
  }
  return found;
}

function violations(model: Model, outlines: Iterable<Outline>, rules: readonly CheckRule[]): Violation[] {
  const context = {
    model,
    claims: new ClaimIndex(model),
    formulas: new Formulas(model),
    joins: new JoinGraph(model),
    sources: new Sources(model),
    resolve: resolverFor(model),
    nameOf: (id: string) => refTo(id, model).name,
  };
  const byType = new Map<string, CheckRule[]>();
  const found: Violation[] = [];
  for (const outline of outlines) {
    const applying = () => rules.filter(({ types }) => types?.includes(outline.type) ?? true);
    const hasText = () =>
      outline.links.some(({ formulas, mentions }) => formulas ?? mentions) ||
      context.formulas.sitesOf(outline).length > 0;
    let hasTextToCheck: boolean | undefined;
    for (const rule of remembered(byType, outline.type, applying)) {
      hasTextToCheck ??= rule.readsText && hasText();
      if (rule.readsText && !hasTextToCheck) continue;
      for (const problem of rule.find(outline, context)) {
        const related = problem.related ?? [];
        const concerned = rule.mutual ? [outline.id, ...related].sort() : [outline.id, ...related.toSorted()];
        const key = [rule.id, concerned, problem.mark].filter(isDefined).join(' ');
        found.push({ severity: rule.severity, ...problem, rule, id: outline.id, key });
      }
    }
  }
  return uniqueBy(found, ({ key }) => key);
}

/** The problems that these objects have in `model`, and do not have in `earlier`. */
export function newViolations(
  model: Model,
  earlier: Model,
  ids: Iterable<string>,
  rules: readonly CheckRule[],
): Violation[] {
  return violationsNotIn(earlier, violations(model, [...ids].map((id) => model.outline(id)).filter(isDefined), rules));
}

/** The violations among `found` that `model` does not have. */
export function violationsNotIn(model: Model, found: Violation[]): Violation[] {
  const outlines = unique(found.map(({ id }) => id))
    .map((id) => model.outline(id))
    .filter(isDefined);
  const known = new Set(violations(model, outlines, unique(found.map(({ rule }) => rule))).map(({ key }) => key));
  return found.filter(({ key }) => !known.has(key));
}

export function toFinding({ rule, id, severity, message, mend }: Violation, model: Model): Finding {
  return { rule: rule.id, code: rule.code, severity, object: refTo(id, model), message, mend };
}

export function sortFindings(findings: Finding[]): Finding[] {
  return findings.sort((one, other) =>
    compareText(
      `${one.severity} ${one.rule} ${one.object.name}`,
      `${other.severity} ${other.rule} ${other.object.name}`,
    ),
  );
}

export function isError({ severity }: Finding): boolean {
  return severity === 'error';
}

function duplicateIds(repository: Repository): Finding[] {
  const declared = repository.files().flatMap(({ path, outlines }) => outlines.map(({ id }) => ({ id, path })));
  return [...groupBy(declared, ({ id }) => id)]
    .filter(([, places]) => places.length > 1)
    .map(([id, places]) => ({
      rule: 'duplicate-id',
      severity: 'error',
      object: refTo(id, repository),
      message: `Its id is used ${places.length} times: in ${unique(places.map(({ path }) => path)).join(' and ')}.`,
      mend: 'Delete the copy, and make it again in the Administration Tool if it is needed.',
    }));
}
