import { groupBy, unique } from '../../collections.ts';
import { describeValue } from '../../diff/describe.ts';
import { describePairs } from '../../diff/describe-pairs.ts';
import { propertyLabel, typeInWords } from '../../format/table.ts';
import type { Draft } from '../../model/draft.ts';
import { leadFacts, leadHolderOf, pairedBy, pairingOf, pairsOf } from '../../model/meaning/pairs.ts';
import { type Model, rootOf } from '../../model/model.ts';
import { fallbackView } from '../../model/names.ts';
import type { FoundConflict } from '../conflict.ts';
import { adoptPairs, hasNewPair } from '../decide/mend-pairings.ts';
import type { Sides } from '../sides.ts';
import { SIDES } from '../three-way.ts';

/** The conflicts over pairings whose list was written for another lead. There is one for each lead. */
export function pairConflicts(sides: Sides, result: Draft): FoundConflict[] {
  const broken = unique(result.touched.flatMap((id) => pairedBy(result, id))).filter((id) =>
    hasNewPair(sides, result, id),
  );
  return [...groupBy(broken.sort(), (id) => leadHolderOf(result, id))].flatMap(([leader, ids]) =>
    leader === undefined ? [] : conflictOf(sides, result, leader, ids),
  );
}

function conflictOf(sides: Sides, result: Model, leader: string, ids: string[]): FoundConflict {
  const [first = leader] = ids;
  const type = result.outline(first)?.type ?? '';
  const pairing = pairingOf(result, first);
  const valueIn = (side: Model) => {
    const model = fallbackView([side, result, sides.original]);
    const leads = pairing?.of
      ? leadFacts(side, leader, pairing).map((fact) => `columns: ${describeValue(fact, model, leader)}`)
      : [];
    return (
      [...leads, ...ids.filter((id) => side.outline(id)).flatMap((id) => describePairs(model, id))].join('\n') || null
    );
  };
  const list = pairing?.of
    ? `${typeInWords(type)}s`
    : pairing?.by === 'name'
      ? 'columns'
      : propertyLabel(type, pairing?.list ?? '');
  return {
    kind: 'property',
    subject: leader,
    identity: [leader, 'pairs'],
    summary: `its ${pairing?.of ? 'columns' : 'SQL'} and its ${list} would no longer fit each other`,
    original: valueIn(sides.original),
    ours: valueIn(sides.ours),
    theirs: valueIn(sides.theirs),
    involved: ids.flatMap((id) => [id, rootOf(result, id)?.id ?? id]),
    evidence: SIDES.map((side) => ids.map((id) => pairsOf(sides[side], id).sort())),
    take(target, side) {
      for (const id of ids) adoptPairs(sides, target, side, id);
    },
  };
}
