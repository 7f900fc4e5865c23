import { isDefined, uniqueBy } from '../../collections.ts';
import { describeProperty, describeValue, describeVersions } from '../../diff/describe.ts';
import { describePairs } from '../../diff/describe-pairs.ts';
import { hasGeneratedName, typeInWords } from '../../format/table.ts';
import type { Draft } from '../../model/draft.ts';
import type { Fact } from '../../model/fact.ts';
import { ClaimIndex, claimIn, claimsOf, endsOf, type HeldClaim } from '../../model/meaning/claims.ts';
import { definingFacts } from '../../model/meaning/columns.ts';
import { leaderOf } from '../../model/meaning/followers.ts';
import { type Model, namedOwnerOf, withDescendants } from '../../model/model.ts';
import { checkedName, fallbackView, refTo } from '../../model/names.ts';
import { differingKeys, factsIn } from '../../model/object.ts';
import type { FoundConflict } from '../conflict.ts';
import { type ClaimClash, freeClaim, renameOurs } from '../decide/free-claim.ts';
import type { Sides } from '../sides.ts';
import { opposite, SIDES, type Side } from '../three-way.ts';

/** The conflicts over two objects that hold one claim in the result, and did not on either side. */
export function nameConflicts(sides: Sides, result: Draft): FoundConflict[] {
  const index = new ClaimIndex(result);
  const found = result.touched.flatMap((id) => {
    const outline = result.outline(id);
    if (!outline) return [];
    const fresh = claimsOf(outline, result).filter(({ key }) => !claimIn(sides.given.theirs, id, key));
    return fresh.flatMap((claim) =>
      index.claimants(claim, outline.type).map((rival) => clashOf(sides, result, id, rival.id, claim)),
    );
  });
  const pairOf = (one = '', other = '') => [one, other].sort().join();
  const clashes = uniqueBy(found.filter(isDefined).reverse(), ({ ours, theirs }) => pairOf(ours, theirs));
  const pairs = new Set(clashes.map(({ ours, theirs }) => pairOf(ours, theirs)));
  const followsAnother = ({ ours, theirs }: ClaimClash) =>
    pairs.has(pairOf(leaderOf(result.object(ours), '@name'), leaderOf(result.object(theirs), '@name')));
  return clashes.filter((clash) => !followsAnother(clash)).map((clash) => conflictOf(sides, result, clash));
}

function clashOf(
  { given }: Sides,
  result: Model,
  one: string,
  other: string,
  claim: HeldClaim,
): ClaimClash | undefined {
  const holds = (side: Side, id: string) => claimIn(given[side], id, claim.key) !== undefined;
  if (one === other || SIDES.some((side) => holds(side, one) && holds(side, other))) return undefined;
  // Whatever holds the claim on theirs stands for theirs. Failing that, whatever holds it on ours stands for ours.
  const isOursFirst = holds('theirs', one) === holds('theirs', other) ? !holds('ours', other) : holds('theirs', other);
  const rivals = isOursFirst ? { ours: one, theirs: other } : { ours: other, theirs: one };
  return { ...rivals, claim, byAlias: SIDES.filter((side) => claimIn(result, rivals[side], claim.key)?.isAlias) };
}

function conflictOf(sides: Sides, result: Model, clash: ClaimClash): FoundConflict {
  const { claim, ours, theirs } = clash;
  const wanted = {
    name: `the name "${claim.name}"`,
    ends: 'the join of these tables',
    slot: 'a place that has room for one',
  };
  const contentOf = (id: string) => [...withDescendants(result, [id])].sort().map((part) => meaningsOf(result, part));
  return {
    kind: 'name',
    subject: ours,
    identity: [ours, theirs].sort(),
    summary: `two objects want ${wanted[claim.rule.by]}`,
    original: null,
    ours: describeClaimant(sides, result, clash, 'ours'),
    theirs: describeClaimant(sides, result, clash, 'theirs'),
    involved: [theirs, ...(claim.rule.by === 'ends' ? claim.anchors : []), namedOwnerOf(result, ours)],
    evidence: [claim.key, ours, contentOf(ours), contentOf(theirs)],
    take: (target, side) => freeClaim(target, clash, opposite(side)),
    custom:
      claim.name === undefined
        ? undefined
        : {
            accepts: 'rename',
            expects: 'name',
            apply: (target, name) => renameOurs(target, clash, checkedName(name)),
          },
  };
}

function meaningsOf(model: Model, id: string): string[] {
  const facts = [...factsIn(model.object(id)), ...definingFacts(model, id).map(({ fact }) => fact)];
  return facts.flatMap(({ key, meaning, rule }) => (meaning && !rule.incidental ? key + meaning : [])).sort();
}

/** Describes how one side's object came to the claim. */
function describeClaimant(sides: Sides, result: Model, clash: ClaimClash, side: Side): string {
  const id = clash[side];
  const { type, name } = refTo(id, result);
  const label = typeInWords(type);
  if (clash.byAlias.includes(side)) return `an alias of ${label} ${name}`;
  if (sides.original.outline(id)) return `${label} that was ${refTo(id, sides.original).name}`;
  const what = clash.claim.name !== undefined || hasGeneratedName(type) ? label : `${label} ${name}`;
  const origin = sides.whole.outline(id) ? `${what} outside your subset` : `new ${what}`;
  const details = distinguishingDetails(fallbackView([result, sides[side]]), id, clash[opposite(side)]);
  return details.length > 0 ? `${origin}: ${details.join('; ')}` : origin;
}

/** The keys of the facts that a join's condition already shows. */
const CONDITION = ['Expr', 'RefColumns', '@counterPartKeyRef'];

/** What a join compares, whether it is a foreign key or has a formula. */
function conditionOf(model: Model, id: string): string | undefined {
  const join = model.outline(id);
  if (!join || endsOf(join, model).length === 0) return undefined;
  return describePairs(model, id)[0] ?? describeValue(model.object(id)?.facts.get('Expr'), model, id) ?? undefined;
}

/** A few details that tell an object from its rival. */
function distinguishingDetails(model: Model, id: string, rival: string): string[] {
  const [own, other] = [model.object(id), model.object(rival)];
  const differing =
    own?.type === other?.type ? differingKeys(other, own).flatMap((key) => own?.facts.get(key) ?? []) : [];
  const condition = conditionOf(model, id);
  const isShown = (key: string) => key === '@name' || (condition !== undefined && CONDITION.includes(key));
  const isDistinguishing = ({ key, rule, meaning }: Fact) =>
    meaning !== '' && !isShown(key) && !rule.incidental && rule.merge !== 'children';
  const facts = [...differing.filter(isDistinguishing), ...definingFacts(model, id).map(({ fact }) => fact)];
  const details = facts.slice(0, 4).map((fact) => {
    const [value] = describeVersions(
      [
        [fact, model],
        [other?.facts.get(fact.key), model],
      ],
      id,
    );
    return `${describeProperty(fact, model).label} ${value}`;
  });
  if (condition !== undefined) return [`on ${condition}`, ...details];
  const parts = model.nestedIn(id).flatMap(({ type, name }) => (hasGeneratedName(type) ? [] : name));
  if (parts.length > 0) return [...details, `with ${parts.slice(0, 8).join(', ')}${parts.length > 8 ? ', …' : ''}`];
  // Parts without names of their own, such as aggregation rules, are known by their formulas.
  const formulas = [...withDescendants(model, [id])].slice(1).map((part) => model.object(part)?.facts.get('Expr'));
  return [...details, ...formulas.flatMap((formula) => describeValue(formula, model, id) ?? [])];
}
