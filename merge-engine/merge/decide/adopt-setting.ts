import { typeRule } from '../../format/table.ts';
import type { Draft } from '../../model/draft.ts';
import { listedOperandsOf, withListedOperands } from '../../model/meaning/listing-formula.ts';
import { ensureInDraft } from '../../model/meaning/privilege-containers.ts';
import {
  entriesOf,
  type Membership,
  type Setting,
  settingsHeldBy,
  uniqueSettings,
} from '../../model/meaning/settings.ts';
import { type Model, usesThrough } from '../../model/model.ts';
import { fallbackView } from '../../model/names.ts';
import { type ModelObject, withFact, withFactOf } from '../../model/object.ts';

const choosingUses = usesThrough(({ setting }) => setting?.value === 'entry');

/** Gives a setting the value that it has in `source`, as far as the draft has the objects for it. */
export function adoptSetting(
  draft: Draft,
  source: Model,
  setting: Setting,
  places: Model = fallbackView([draft, source]),
): void {
  const wanted = entriesOf(source, setting).filter(({ member }) => draft.outline(member));
  const isWanted = (entry: Membership) =>
    wanted.some(({ holder, member }) => holder === entry.holder && member === entry.member);
  for (const entry of entriesOf(draft, setting, places)) if (!isWanted(entry)) setEntry(draft, setting, entry);
  for (const entry of wanted) {
    const holder = ensureInDraft(draft, source, entry.holder);
    if (holder !== undefined) setEntry(draft, setting, { ...entry, holder }, source.object(entry.holder));
  }
}

/** The settings that choose one of these objects, as a column or a source's content chooses a level. */
export function settingsChoosing(model: Model, ids: ReadonlySet<string>): Setting[] {
  const found = [...ids].flatMap((id) => {
    const outline = model.outline(id);
    const own = typeRule(outline?.type ?? '').isPrivilegeContainer ? [] : settingsHeldBy(model, outline);
    const others = choosingUses(model, id).flatMap(({ user }) =>
      settingsHeldBy(model, user, (member) => member === id),
    );
    return [...own.filter(({ rule }) => rule.value === 'holder'), ...others];
  });
  return uniqueSettings(found).filter(({ subject }) => !ids.has(subject));
}

/** Makes an entry what it is in `like`: set, or gone. */
function setEntry(draft: Draft, { property }: Setting, { holder, member }: Membership, like?: ModelObject): void {
  draft.update(holder, (object) => {
    const [own, other] = [object.facts.get(property), like?.facts.get(property)];
    const formula = [own, other].find((fact) => fact?.rule.listCall);
    if (!formula) return withFactOf(object, `${property}:${member}`, like);
    const [operands, operand] = [listedOperandsOf(own), listedOperandsOf(other)?.get(member)];
    if (!operands || operands.has(member) === (operand !== undefined)) return object;
    operand ? operands.set(member, operand) : operands.delete(member);
    return withFact(object, withListedOperands(formula, [...operands.values()]));
  });
}
