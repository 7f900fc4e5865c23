/** What is a password. A variable is one if something signs in with it, and so is the init block that fills it. */
import { reachable } from '../collections.ts';
import { mentionOf, mentionsIn } from '../format/mentions.ts';
import { typesWith } from '../format/table.ts';
import type { Fact } from '../model/fact.ts';
import { contentOf } from '../model/fact-text.ts';
import { isRowWise, mentionFor } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { factsIn } from '../model/object.ts';
import type { Outline } from '../model/outline.ts';
import { SECRET_MARK, SECRET_NAME, stringsIn, withoutPasswords, withoutStrings } from './password-patterns.ts';
import { givesValue, holdsValue, INIT_BLOCK, receiversOf, usesOfValue, VARIABLE, valuesReadBy } from './variables.ts';

/** The types whose objects can hold a password, or sign in with a variable's. */
export const PASSWORD_TYPES = [...typesWith(({ secret }) => secret), 'Database', VARIABLE, INIT_BLOCK];

/** A variable with such a name is masked even before anything reads it. */
const NAMED_AS_PASSWORD = new RegExp(`(?:${SECRET_NAME.source})$`, 'i');
const CALL = /VALUEOF\s*\([^)]*\)/gi;
const CONCATENATION = /'? ?\|\| ?'?/g;
const STAND_IN = 'THE_VALUE_OF_THE_VARIABLE';

/** Whether a fact is a password as a whole, whoever has it. */
export function isSecret({ rule, entry = '' }: Fact): boolean {
  return rule.secret === true || SECRET_NAME.test(entry);
}

/** Whether a fact gives a password to a variable in any of some models: it is its value, or the SQL that fills it. */
export function isPasswordValue({ type, property }: Fact, models: readonly Model[], holder: string): boolean {
  return givesValue(type, property) && models.some((model) => holdsPassword(model, holder));
}

/** The text of a value that is a password, with `mark` in its place. Of SQL, only the strings can be one. */
export function withoutValue(text: string, type: string, mark = SECRET_MARK): string {
  return type === VARIABLE ? mark : withoutStrings(text, mark);
}

/** Whether a variable or an init block holds a password, or a part of one. */
export function holdsPassword(model: Model, id: string): boolean {
  const uses = receiversOf(model, id).flatMap((each) => {
    const outline = model.outline(each);
    const mention = mentionFor(outline);
    if (mention !== undefined) return { mention, uses: usesOfValue(model, each) };
    // A row-wise init block names its variables in its rows.
    const named = isRowWise(outline) ? stringsOf(model, each).map(mentionOf) : [];
    return named.flatMap((mention) => ({ mention, uses: model.usesOf(mention) })).filter(({ uses }) => uses.length > 0);
  });
  if (uses.some(({ mention }) => NAMED_AS_PASSWORD.test(mention))) return true;
  // In `VALUEOF(X)@database`, a value with a slash is a user and a password.
  const standIn = stringsOf(model, id).some((text) => text.includes('/')) ? `user/${STAND_IN}` : STAND_IN;
  return uses.some(({ mention, uses: all }) =>
    all.some(
      ({ user, link }) =>
        PASSWORD_TYPES.includes(user.type) &&
        factsIn(model.object(user.id)).some(
          (fact) => fact.property === link.property && wouldMask(fact, mention, standIn, model),
        ),
    ),
  );
}

/** The variables and init blocks that hold passwords, among these objects and all whose values they read. */
export function passwordHoldersBehind(model: Model, objects: readonly Outline[]): string[] {
  const behind = reachable(
    objects.map(({ id }) => id),
    (id) => valuesReadBy(model, model.outline(id)),
  );
  return [...behind].filter((id) => holdsValue(model.outline(id)?.type) && holdsPassword(model, id));
}

/** The strings in a variable's value, or in an init block's SQL. */
function stringsOf(model: Model, id: string): string[] {
  return factsIn(model.object(id)).flatMap((fact) =>
    givesValue(fact.type, fact.property) ? stringsIn(contentOf(fact, model)) : [],
  );
}

/** Whether a variable's value would be masked if it stood in a fact in place of its name. */
function wouldMask(fact: Fact, mention: string, standIn: string, model: Model): boolean {
  const isMentioned = fact.mentions.includes(mention);
  if (isSecret(fact)) return isMentioned;
  const text = contentOf(fact, model)
    .replace(CALL, (call) => (mentionsIn(call).includes(mention) ? standIn : 'other'))
    .replace(CONCATENATION, '');
  const count = (each: string) => each.split(STAND_IN).length - 1;
  // An element that is named as a password has no text at all.
  const isHidden = isMentioned && count(text) === 0 && text.includes(SECRET_MARK);
  return isHidden || count(withoutPasswords(text, fact.property)) < count(text);
}
