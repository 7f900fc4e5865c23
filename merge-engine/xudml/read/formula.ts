/** Reads a formula: its readable text and, in later releases, its text with placeholders and its operands. */
import { isDefined } from '../../collections.ts';
import { layerOf, OPERAND_TYPES } from '../../format/table.ts';
import { type NameUse, withOperands } from '../../formula/bind.ts';
import { parse } from '../../formula/parse.ts';
import { tokensOf } from '../../formula/tokens.ts';
import type { XmlElement } from '../../xml/element.ts';
import { nameKey, splitName } from '../names.ts';
import type { KnownObject, Resolver } from './resolver.ts';
import type { Source } from './source.ts';
import { UnreadChildren } from './unread.ts';

/** Reads a formula, and takes its parts out of `rest`. Undefined if it has none of them. */
export function readFormula(source: Source, resolver: Resolver, rest: UnreadChildren, isTrimmed: boolean) {
  const [readable, pattern] = [rest.one('Expr'), rest.one('ExprText')];
  for (const part of [readable, pattern].filter(isDefined)) {
    new UnreadChildren(source, part).refuseRest();
    source.expectAttributes(part, []);
  }
  if (!pattern?.text.trim()) {
    const node = readable ?? pattern;
    const text = isTrimmed ? node?.text.trim() : node?.text;
    return node && { readable: text ?? '', ...bindNames(source, resolver, node, text ?? '') };
  }
  const references = rest.wrapper('Objects')?.children ?? [];
  for (const place of tokensOf(pattern.text).map(({ text }) => placeOf(text)))
    if (place !== undefined && !references[place - 1]) source.refuse(pattern, `the formula has no operand ${place}.`);
  const operands = references.map((node) => resolver.resolve(node));
  // A patch's readable text is made anew from its operands, so an edit to that alone would be lost.
  if (source.isPatch && readable?.text.trim() && !textsAgree(resolver, readable.text, pattern.text, references))
    source.refuse(
      readable,
      '<Expr> says something else than <ExprText> and <Objects>. To use <Expr>, take those two out.',
    );
  return { readable: readable?.text ?? '', pattern: pattern.text, operands: operands.filter(isDefined) };
}

/** Binds a text's names. A session variable may be undeclared: the server and row-wise init blocks make their own. */
function bindNames(source: Source, resolver: Resolver, node: XmlElement, text: string) {
  return withOperands(text, (name, use, isLevel) => {
    const [found, second] = likeliestMatches(objectsNamed(resolver, name, use), name, isLevel);
    if (found ? !second : use === 'session variable') return found;
    const isUnqualified = use === 'object' && splitName(name).length === 1;
    const fault = isUnqualified ? 'is no qualified name' : 'is neither in this file nor in the repository';
    return source.refuse(
      node,
      `the formula names ${name}, which ${found ? 'could be any of several objects' : fault}.`,
    );
  });
}

function objectsNamed(resolver: Resolver, name: string, use: NameUse): KnownObject[] {
  const parts = splitName(name);
  if (parts.length > 1) return resolver.named(parts, use === 'object' ? OPERAND_TYPES : ['Variable']);
  return use === 'object' ? [] : resolver.variablesNamed(parts[0] ?? '');
}

/** Whether two texts are the same but for spacing, with a name of the operand wherever the pattern has its place. */
function textsAgree(resolver: Resolver, readable: string, pattern: string, references: readonly XmlElement[]): boolean {
  const [given, expected] = [readable, pattern].map(skeletonOf) as [TextSkeleton, TextSkeleton];
  if (given.frame !== expected.frame) return false;
  return given.names.every(({ name, use }, place) => {
    const other = expected.names[place]?.name ?? '';
    const reference = references[(placeOf(other) ?? 0) - 1];
    if (!reference) return keyOf(name) === keyOf(other);
    if (keyOf(reference.attributes.qualifiedName ?? '').endsWith(keyOf(name))) return true;
    const operand = resolver.resolve(reference);
    return !operand || objectsNamed(resolver, name, use).some(({ id }) => id === operand.id);
  });
}

/** The number of the operand, if the text is a placeholder. */
function placeOf(text: string): number | undefined {
  const tree = text.startsWith('"%') ? parse(text).tree : undefined;
  return tree?.kind === 'operand' ? tree.place : undefined;
}

/**
 * Narrows down namesakes, as a dimension may be named like its table, and a business model like its database. A level
 * is known by its place in the formula, and a physical column by the dots of the levels that its name skips.
 */
function likeliestMatches(namesakes: KnownObject[], name: string, isLevel: boolean): KnownObject[] {
  if (namesakes.length < 2) return namesakes;
  const isPhysical = tokensOf(name).filter(({ text }) => text === '.').length > 2;
  const fitting = namesakes.filter(
    ({ type }) => (type === 'LogicalLevel') === isLevel && (layerOf(type) === 'physical') === isPhysical,
  );
  return fitting.length > 0 ? fitting : namesakes;
}

interface TextSkeleton {
  /** The text without its names, and without spacing outside its strings. */
  frame: string;
  names: { name: string; use: NameUse }[];
}

function skeletonOf(text: string): TextSkeleton {
  const names: TextSkeleton['names'] = [];
  const { pattern } = withOperands(text, (name, use) => {
    names.push({ name, use });
    return { id: '' };
  });
  const tokens = tokensOf(pattern).map((token) => token.text.trim());
  return { frame: tokens.join('\n'), names };
}

function keyOf(name: string): string {
  return nameKey(['', ...splitName(name)]);
}
