/** What is a password. A variable is one if something signs in with it, and so is the init block that fills it. */
import { reachable } from '../collections.ts';
import { mentionsIn } from '../format/mentions.ts';
import { FILLED_BY } from '../format/others.ts';
import { typesWith } from '../format/table.ts';
import type { Fact } from '../model/fact.ts';
import { contentOf } from '../model/fact-text.ts';
import { mentionFor } from '../model/meaning/variables.ts';
import type { Model } from '../model/model.ts';
import { factsIn } from '../model/object.ts';
import type { Outline } from '../model/outline.ts';
import { SECRET_MARK, SECRET_NAME, withoutPasswords, withoutStrings } from './password-patterns.ts';
import { INIT_BLOCK, usesOfValue, VALUE, VARIABLE, valuesReadBy } from './variables.ts';

/** The types whose objects can hold a password, or sign in with a variable's. */
export const PASSWORD_TYPES = [...typesWith(({ secret }) => secret), 'Database', VARIABLE, INIT_BLOCK];

/** The properties that give a variable its value, by type. */
const VALUE_PROPERTIES: Record<string, string[]> = { [VARIABLE]: [VALUE], [INIT_BLOCK]: ['InitString', 'DBMapItem'] };
/** A variable with such a name is masked even before anything reads it. */
const NAMED_AS_PASSWORD = new RegExp(`(?:${SECRET_NAME.source})$`, 'i');
const CALL = /VALUEOF\s*\([^)]*\)/gi;
const STAND_IN = 'THE_VALUE_OF_THE_VARIABLE';

/** Whether a fact is a password as a whole, whoever has it. */
export function isSecret({ rule, entry = '' }: Fact): boolean {
  return rule.secret === true || SECRET_NAME.test(entry);
}

export function givesValue(type: string, property: string): boolean {
  return VALUE_PROPERTIES[type]?.includes(property) === true;
}

/** Whether a fact gives a password to a variable: it is its value, or the SQL that fills it. */
export function isPasswordValue({ type, property }: Fact, model: Model, holder: string): boolean {
  return givesValue(type, property) && holdsPassword(model, holder);
}

/** The text of a value that is a password, with `mark` in its place. Of SQL, only the strings can be one. */
export function withoutValue(text: string, type: string, mark = SECRET_MARK): string {
  return type === VARIABLE ? mark : withoutStrings(text, mark);
}

/** Whether a variable or an init block holds a password, or a part of one. */
export function holdsPassword(model: Model, id: string): boolean {
  const receivers = (each: string) => {
    const isBlock = model.outline(each)?.type === INIT_BLOCK;
    const uses = isBlock
      ? model.usesOf(each, VARIABLE).filter(({ link }) => link.property === FILLED_BY)
      : usesOfValue(model, each);
    return uses.flatMap(({ user }) => (Object.hasOwn(VALUE_PROPERTIES, user.type) ? user.id : []));
  };
  return [...reachable([id], receivers)].some((each) => isSignedInWith(model, model.outline(each)));
}

/** The variables and init blocks that hold passwords, among these objects and all whose values they read. */
export function passwordHoldersBehind(model: Model, objects: readonly Outline[]): string[] {
  const behind = reachable(
    objects.map(({ id }) => id),
    (id) => valuesReadBy(model, model.outline(id)),
  );
  return [...behind].filter(
    (id) => Object.hasOwn(VALUE_PROPERTIES, model.outline(id)?.type ?? '') && holdsPassword(model, id),
  );
}

function isSignedInWith(model: Model, variable: Outline | undefined): boolean {
  const mention = mentionFor(variable);
  if (!variable || mention === undefined) return false;
  if (NAMED_AS_PASSWORD.test(variable.name)) return true;
  // In `VALUEOF(X)@database`, a value with a slash is a user and a password.
  const hasSlash = variable.links.some(({ formulas }) => formulas?.some(({ text }) => text.includes('/')));
  const standIn = hasSlash ? `user/${STAND_IN}` : STAND_IN;
  return model
    .usesOf(mention)
    .some(
      ({ user }) =>
        PASSWORD_TYPES.includes(user.type) &&
        factsIn(model.object(user.id)).some(
          (fact) => fact.mentions.includes(mention) && wouldMask(fact, mention, standIn, model),
        ),
    );
}

/** Whether a variable's value would be masked if it stood in a fact in place of its name. */
function wouldMask(fact: Fact, mention: string, standIn: string, model: Model): boolean {
  if (isSecret(fact)) return true;
  const text = contentOf(fact, model).replace(CALL, (call) => (mentionsIn(call).includes(mention) ? standIn : 'other'));
  const count = (each: string) => each.split(STAND_IN).length - 1;
  // An element that is named as a password has no text at all.
  const isHidden = count(text) === 0 && text.includes(SECRET_MARK);
  return isHidden || count(withoutPasswords(text, fact.property)) < count(text);
}
