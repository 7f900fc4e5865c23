import { isDefined } from '../collections.ts';
import { MudError } from '../errors.ts';
import { typeInWords, typeRule } from '../format/table.ts';
import { quoted } from '../formula/tokens.ts';
import { type Model, withAncestors } from './model.ts';
import { type Outline, targetsOf } from './outline.ts';

/** An object as reports name it. */
export interface ObjectRef {
  id: string;
  type: string;
  /** The qualified name or, where Oracle's tools make the name up, the names of what the object concerns. */
  name: string;
}

/** The parts of the qualified name, with an empty one for each physical level that is missing. */
export function nameParts(model: Model, id: string): string[] {
  const parts: string[] = [];
  for (const { type, name } of withAncestors(model, id).reverse()) {
    while (parts.length > 0 && parts.length < (typeRule(type).depth ?? 0)) parts.push('');
    parts.push(name);
  }
  return parts;
}

/** An object's name as formulas spell it, or undefined if the object is not there. */
export function qualifiedName(model: Model, id: string): string | undefined {
  return nameParts(model, id).map(quoted).join('.') || undefined;
}

/** Names an object as the first of the models that has it does. */
export function refTo(id: string, ...models: Model[]): ObjectRef {
  const view = fallbackView(models);
  const outline = view.outline(id);
  return { id, type: outline?.type ?? 'Object', name: outline ? displayName(view, outline) : '(missing)' };
}

/** An object within a sentence, as in `logical table "Sales"."Orders"`. */
export function objectInWords({ type, name }: Pick<ObjectRef, 'type' | 'name'>): string {
  return `${typeInWords(type)} ${name}`;
}

/** A view that takes each object from the first model that has it. It is no merge: `ofType` asks only the first. */
export function fallbackView(models: Model[]): Model {
  const [first] = models;
  if (!first) throw new Error('No model to take names from');
  if (models.length === 1) return first;
  const modelWith = (id: string) => models.find((model) => model.outline(id)) ?? first;
  return {
    outline: (id) => modelWith(id).outline(id),
    object: (id) => modelWith(id).object(id),
    childrenOf: (id, type) => modelWith(id).childrenOf(id, type),
    nestedIn: (id) => modelWith(id).nestedIn(id),
    usesOf: (id, type) => modelWith(id).usesOf(id, type),
    ofType: (type) => first.ofType(type),
  };
}

function displayName(model: Model, outline: Outline, depth = 0): string {
  const { claims } = typeRule(outline.type);
  const claim = claims.some(({ by }) => by === 'name') || depth > 3 ? undefined : claims[0];
  const own = qualifiedName(model, outline.id) ?? '';
  if (!claim || claim.by === 'name') return own;
  const related = (id: string | undefined) => {
    const other = id === undefined ? undefined : model.outline(id);
    return other && displayName(model, other, depth + 1);
  };
  const parts = claim.properties.map(
    (property) => outline.traits?.[property] ?? related(targetsOf(outline, property)[0]),
  );
  return [related(outline.parent), ...parts].filter(isDefined).join(claim.by === 'ends' ? ' – ' : ' / ') || own;
}

export function checkedName(name: string): string {
  if (name !== '' && name === name.trim() && !/[^ -\ufffd]/.test(name)) return name;
  throw new MudError(
    'input/bad-name',
    `"${name}" cannot be a name.`,
    'Give one that is not empty, on one line, with no space at either end.',
    { name },
  );
}
