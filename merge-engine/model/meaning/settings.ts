/**
 * A setting is one value that the files spread over the entries of several lists: the level of a column, or of a
 * source's content, in one dimension; the permission of one role on one object.
 */
import { uniqueBy } from '../../collections.ts';
import type { SettingRule } from '../../format/rule.ts';
import { fileTypesOf, OWNER, propertyRule } from '../../format/table.ts';
import type { Model } from '../model.ts';
import { type Outline, targetsOf } from '../outline.ts';
import { listedOperandsOf } from './listing-formula.ts';

export interface Setting {
  /** The type and the property of the lists that hold the setting's entries. */
  type: string;
  property: string;
  rule: SettingRule;
  /** The id of the object whose setting it is. `scope` is the id of the dimension, or of the set of privileges. */
  subject: string;
  scope: string;
}

/** An entry of a list: the object that has the list, and the one that is listed. */
export interface Membership {
  holder: string;
  member: string;
}

/** The settings to which an object's lists contribute, counting only the members that are `wanted`. */
export function settingsHeldBy(model: Model, holder: Outline | undefined, wanted = (_: string) => true): Setting[] {
  if (!holder) return [];
  const { id, type } = holder;
  const settings = holder.links.flatMap(({ property, targets }) => {
    const { setting: rule, listCall } = propertyRule(type, property);
    if (!rule || (listCall && !listedOperandsOf(model.object(id)?.facts.get(property)))) return [];
    return targets.filter(wanted).flatMap((member) => {
      const scope = scopeOf(rule.value === 'holder' ? holder : model.outline(member), rule);
      return scope === undefined ? [] : { type, property, rule, subject: rule.value === 'holder' ? member : id, scope };
    });
  });
  return uniqueSettings(settings);
}

export function uniqueSettings(settings: Setting[]): Setting[] {
  return uniqueBy(settings, ({ property, subject, scope }) => `${property} ${subject} ${scope}`);
}

/** The entries that give a setting its value. `places` knows where the objects are that a draft only names. */
export function entriesOf(
  model: Model,
  { type, property, rule, subject, scope }: Setting,
  places = model,
): Membership[] {
  if (rule.value === 'entry') {
    const members = targetsOf(model.outline(subject), property);
    return members
      .filter((id) => scopeOf(places.outline(id), rule) === scope)
      .map((member) => ({ holder: subject, member }));
  }
  return fileTypesOf([type])
    .flatMap((folder) => model.usesOf(subject, folder))
    .filter(({ user, link }) => link.property === property && scopeOf(user, rule) === scope)
    .map(({ user }) => ({ holder: user.id, member: subject }));
}

/** The object that an entry chooses: a level, or a permission. */
export function chosenBy({ rule }: Setting, { holder, member }: Membership): string {
  return rule.value === 'holder' ? holder : member;
}

function scopeOf(outline: Outline | undefined, { per }: SettingRule): string | undefined {
  return per === OWNER ? outline?.parent : targetsOf(outline, per)[0];
}
