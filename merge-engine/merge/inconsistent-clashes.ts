import type { Violation } from '../check/check.ts';
import { unique } from '../collections.ts';
import { describeDeltas } from '../diff/changes.ts';
import { deltasOf } from '../diff/deltas.ts';
import { typeLabel } from '../format/table.ts';
import type { Model } from '../model/model.ts';
import { differingKeys } from '../model/object.ts';
import { adoptFacts } from './adopt.ts';
import type { Clash } from './conflict.ts';
import { removeFromBoth } from './remove.ts';
import { deletionAround, isDeletedBy, restoreObjects } from './restore.ts';
import { baselineOf, type Sides, scratchOf } from './sides.ts';
import { opposite, SIDES, type Side } from './three-way.ts';

/** A rule of the consistency check that each side keeps, and that the two break together. */
export function inconsistentClash(sides: Sides, violation: Violation): Clash {
  const { rule, id, key, related = [], message } = violation;
  const [ours = null, theirs = null] = SIDES.map((side) => partOf(sides, side, violation));
  return {
    kind: 'inconsistent',
    subject: id,
    identity: key,
    summary: `each change is sound, but not both. ${message}`,
    original: null,
    ours,
    theirs,
    involved: related,
    evidence: rule.id,
    take(target, side) {
      const isUndone = undo(target, opposite(side), violation);
      if (!isUndone && !target.base.outline(id)) removeFromBoth(target, [id]);
    },
  };
}

/** Takes back what one side changed of the things that the rule rests on. Returns whether there was any. */
function undo(sides: Sides, side: Side, { rule, id, related = [] }: Violation): boolean {
  const { properties = [], types = [] } = rule.rests ?? {};
  const [draft, baseline] = [sides[side], baselineOf(sides, side)];
  const focus = [id, ...related];
  let isUndone = false;
  for (const near of unique([draft, baseline].flatMap((model) => neighbourhood(model, focus)))) {
    const [was, now] = [baseline.object(near), draft.object(near)];
    const matters = types.includes((was ?? now)?.type ?? '');
    if (matters && !now && isDeletedBy(sides, side, near)) {
      restoreObjects(draft, sides.original, deletionAround(sides, side, near), sides[opposite(side)]);
      isUndone = true;
    } else if (matters && now && !was) {
      removeFromBoth(sides, [near]);
      isUndone = true;
    } else if (now) {
      const keys = differingKeys(was, now).filter((key) => {
        const facts = [was, now].flatMap((object) => object?.facts.get(key) ?? []);
        const concerns = facts.some(({ targets }) => targets.some((target) => focus.includes(target)));
        const isOwn =
          facts[0]?.entry === undefined &&
          (focus.includes(near) || matters) &&
          (was !== undefined || key === '@isPrimary');
        return properties.includes(facts[0]?.property ?? '') && (isOwn || (concerns && facts[0]?.entry !== undefined));
      });
      adoptFacts(draft, baseline, near, keys, sides.isOutside);
      isUndone ||= keys.length > 0;
    }
  }
  return isUndone;
}

function neighbourhood(model: Model, focus: string[]): string[] {
  const keys = focus.flatMap((id) => model.childrenOf(id, 'LogicalKey').map((key) => key.id));
  const users = [...focus, ...keys].flatMap((id) => model.usesOf(id).map(({ user }) => user.id));
  return [...focus, ...focus.flatMap((id) => model.nestedIn(id).map((child) => child.id)), ...users];
}

/** One side's part in the clash, which is what choosing the other would undo. */
function partOf(sides: Sides, side: Side, violation: Violation): string | null {
  const scratch = scratchOf(sides);
  undo(scratch, side, violation);
  const changes = describeDeltas(
    deltasOf(scratch[side].touched, scratch[side], sides[side]),
    scratch[side],
    sides[side],
  );
  const lines = changes
    .filter(({ withParent }) => !withParent)
    .map(({ kind, object, properties }) => {
      const what = kind === 'changed' ? `${unique(properties.map(({ label }) => label)).join(', ')} of ` : '';
      return `${kind} ${what}${typeLabel(object.type).toLowerCase()} ${object.name}`;
    });
  return lines.slice(0, 8).join('\n') || null;
}
