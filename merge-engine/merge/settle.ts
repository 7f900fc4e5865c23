/** What follows from a merge without anyone having to decide it. */
import { sourcesMapping } from '../check/logical-rules.ts';
import { isDefined, unique } from '../collections.ts';
import { typeRule } from '../format/table.ts';
import type { Draft } from '../model/draft.ts';
import { type Fact, isFormula } from '../model/fact.ts';
import { operandsOf } from '../model/formula.ts';
import type { Model } from '../model/model.ts';
import { differingKeys, type ModelObject, withFact, withoutFacts, withText } from '../model/object.ts';
import { childOf, mapTree, type XmlElement } from '../xml/element.ts';
import { leaderOf } from './adopt.ts';
import type { Sides } from './sides.ts';
import { SIDES } from './three-way.ts';

export function settle(sides: Sides, result: Draft): void {
  const { touched } = result;
  for (const id of possibleFollowers(result, touched)) keepOwnName(sides, result, id);
  for (const id of possiblyStaleCopies(result, touched)) refreshCopies(sides, result, id);
}

function possibleFollowers(result: Draft, touched: string[]): string[] {
  const renamed = touched.filter(
    (id) => result.outline(id)?.type === 'LogicalColumn' && result.outline(id)?.name !== result.base.outline(id)?.name,
  );
  return unique([
    ...touched,
    ...renamed.flatMap((id) => result.usesOf(id, 'PresentationTable').map(({ user }) => user.id)),
  ]);
}

/** Reports name a presentation column, so one whose logical column was renamed without it keeps its name. */
function keepOwnName({ given }: Sides, result: Draft, id: string): void {
  const unless = typeRule(result.outline(id)?.type ?? '').follows?.unless;
  const mismatch = (model: Model) => {
    const leader = model.outline(leaderOf(model.object(id), '@name') ?? '');
    const name = model.outline(id)?.name;
    return leader && leader.name !== name ? `${leader.name}\n${name}` : undefined;
  };
  const found = unless && mismatch(result);
  if (found && !SIDES.some((side) => mismatch(given[side]) === found))
    result.update(id, (object) => withText(object, unless, 'true'));
}

function possiblyStaleCopies(result: Draft, touched: string[]): string[] {
  const columns = touched.flatMap((id) => {
    const [before, after] = [result.base.object(id), result.object(id)];
    if (!after && before?.type.endsWith('Column')) return result.usesOf(id, 'LogicalTable').map(({ user }) => user.id);
    if ((before ?? after)?.type !== 'LogicalTableSource') return id;
    return differingKeys(before, after).flatMap(
      (key) => (before?.facts.get(key) ?? after?.facts.get(key))?.entry ?? [],
    );
  });
  return unique(columns).filter((id) => result.outline(id)?.type === 'LogicalColumn');
}

/** A copy that no longer repeats one of its column's mappings follows the first, or goes if there is none. */
function refreshCopies({ given }: Sides, result: Draft, id: string): void {
  for (const copy of copiesIn(result.object(id))) {
    const mappings = mappingsOf(result, id);
    const signatures = mappings.map(signatureOf);
    const fits = (fact: Fact) =>
      signatures.includes(copiedSignature(fact)) || (mappings.length === 0 && fact.targets.length === 0);
    const theirs = given.theirs.object(id)?.facts.get(copy.key);
    const wasSoAlready = () =>
      theirs !== undefined &&
      copiedSignature(theirs) === copiedSignature(copy) &&
      mappingsOf(given.theirs, id).map(signatureOf).sort().join() === signatures.toSorted().join() &&
      copy.targets.every((target) => result.outline(target) || !given.theirs.outline(target));
    if (fits(copy) || wasSoAlready()) continue;
    const [first] = mappings;
    const written = [given.ours.object(id)?.facts.get(copy.key), theirs].filter(isDefined).find(fits);
    const followed =
      written ??
      (first &&
        copy.with(
          copy.elements.map((root) =>
            mapTree(root, (node) => (isFormula(node) ? { ...node, children: first.children } : node)),
          ),
        ));
    result.update(id, (column) =>
      followed ? withFact(column, followed) : withoutFacts(column, ({ key }) => key === copy.key),
    );
  }
}

function copiesIn(column: ModelObject | undefined): Fact[] {
  return [...(column?.facts.values() ?? [])].filter(({ rule }) => rule.merge === 'copy');
}

function mappingsOf(model: Model, column: string): XmlElement[] {
  const entries = sourcesMapping(model, column).flatMap(
    ({ id }) => model.object(id)?.facts.get(`ColumnMapping:${column}`)?.elements ?? [],
  );
  return entries.map((entry) => childOf(entry, 'Expr')).filter(isDefined);
}

function copiedSignature({ elements: [root] }: Fact): string {
  return root ? signatureOf(childOf(root, 'Expr') ?? root) : '';
}

function signatureOf(formula: XmlElement): string {
  return `${childOf(formula, 'ExprText')?.text ?? ''} ${operandsOf(formula)}`;
}
