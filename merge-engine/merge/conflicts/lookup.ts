import { unique } from '../../collections.ts';
import { describeValue } from '../../diff/describe.ts';
import type { Draft } from '../../model/draft.ts';
import { sameButForSpacing } from '../../model/fact.ts';
import { keysWith } from '../../model/meaning/groups.ts';
import { type LookupCall, lookupCallsOn, lookupKeysOf, lookupTablesOf } from '../../model/meaning/lookup-calls.ts';
import type { Model } from '../../model/model.ts';
import { fallbackView, refTo } from '../../model/names.ts';
import type { FoundConflict } from '../conflict.ts';
import { adoptFacts } from '../decide/adopt.ts';
import { removeFromBoth } from '../decide/remove.ts';
import { undoDeletionOf } from '../decide/restore.ts';
import type { Sides } from '../sides.ts';
import { opposite, SIDES, type Side } from '../three-way.ts';

/** The conflicts over LOOKUP calls whose arguments were written for another key. There is one for each table. */
export function lookupConflicts(sides: Sides, result: Draft): FoundConflict[] {
  return unique(result.touched.flatMap((id) => lookupTablesOf(result, id))).flatMap((table) => {
    if (SIDES.some((side) => !sides[side].outline(table))) return [];
    if (keyIn(sides.ours, table) === keyIn(sides.theirs, table)) return [];
    const calls = mismatchedCalls(sides, result, table);
    return calls.length > 0 ? conflictOf(sides, result, table, calls) : [];
  });
}

function keyIn(model: Model, table: string): string {
  return JSON.stringify(
    lookupKeysOf(model, table)
      .map(({ columns }) => columns)
      .sort(),
  );
}

/** The calls in `model` that no side has together with that model's key. */
function mismatchedCalls({ ours, theirs, whole }: Sides, model: Model, table: string): LookupCall[] {
  const alike = [ours, theirs, whole].filter((side) => keyIn(side, table) === keyIn(model, table));
  return lookupCallsOn(model, table).filter(
    ({ id, fact }) => !alike.some((side) => sameButForSpacing(side.object(id)?.facts.get(fact.key), fact)),
  );
}

function conflictOf(sides: Sides, result: Model, table: string, calls: LookupCall[]): FoundConflict {
  const valueIn = (side: Model) => {
    const names = fallbackView([side, result, sides.original]);
    const keys = lookupKeysOf(side, table).map(({ columns }) => columns.map((id) => names.outline(id)?.name));
    const formulas = calls.flatMap((call) => {
      const text = describeValue(side.object(call.id)?.facts.get(call.fact.key), names, call.id);
      return text ? `${refTo(definedBy(call), names).name}: ${text}` : [];
    });
    return [...keys.map((columns) => `key: ${columns.join(', ')}`), ...formulas].join('\n') || null;
  };
  return {
    kind: 'property',
    subject: table,
    identity: [table, 'lookups'],
    summary: 'its key and the arguments of a LOOKUP would no longer fit each other',
    original: valueIn(sides.original),
    ours: valueIn(sides.ours),
    theirs: valueIn(sides.theirs),
    involved: calls.map(definedBy),
    evidence: [SIDES.map((side) => keyIn(sides[side], table)), calls.map(({ fact }) => fact.meaning).sort()],
    take(target, winner) {
      adoptKey(target, winner, table);
      const [draft, source] = [target[opposite(winner)], target[winner]];
      for (const call of mismatchedCalls(sides, draft, table)) {
        const { id, fact } = call;
        if (!source.outline(definedBy(call))) removeFromBoth(target, [definedBy(call)]);
        else adoptFacts(draft, source, id, keysWith(fact.key, draft.object(id), source.object(id)), target.isOutside);
      }
    },
  };
}

/** The object that a call is part of, which for a mapping is its logical column. */
function definedBy({ id, fact }: LookupCall): string {
  return (fact.rule.defines && fact.entry) || id;
}

function adoptKey(sides: Sides, winner: Side, table: string): void {
  const losing = opposite(winner);
  for (const { id, facts } of SIDES.flatMap((side) => lookupKeysOf(sides[side], table))) {
    undoDeletionOf(sides, losing, id);
    if (sides[winner].outline(id)) adoptFacts(sides[losing], sides[winner], id, facts, sides.isOutside);
    else removeFromBoth(sides, [id]);
  }
}
