/** Text that names a variable goes on naming the same one, whatever that is called in the result. */
import { isDefined, unique } from '../../collections.ts';
import { type Spelling, withMentions } from '../../format/mentions.ts';
import type { Draft } from '../../model/draft.ts';
import { type Fact, sameMeaning } from '../../model/fact.ts';
import type { Model } from '../../model/model.ts';
import { factsIn, withFact } from '../../model/object.ts';
import { mentionsOf } from '../../model/outline.ts';
import { blockOf, mentionFor, type Resolve, resolverFor, variablesSpelledWith } from '../../model/variables.ts';
import { mapTree, type XmlElement } from '../../xml/element.ts';
import type { Sides } from '../sides.ts';

export function followMentions({ given, whole }: Pick<Sides, 'given' | 'whole'>, result: Draft): void {
  const readerOf = (model: Model) => ({ model, resolve: resolverFor(model) });
  const [sides, original] = [[given.ours, given.theirs].map(readerOf), readerOf(whole)];
  for (const id of mayBeBehind(result)) {
    for (const fact of factsIn(result.object(id))) {
      if (fact.mentions.length === 0) continue;
      const writers = [...sides, original].filter(({ model }) =>
        sameMeaning(model.object(id)?.facts.get(fact.key), fact),
      );
      const spellings = fact.mentions.flatMap((mention) => {
        const variable = result.outline(meantBy(mention, writers, original.resolve) ?? '');
        if (!variable) return [];
        const block = blockOf(result, variable.id);
        const blocks = [given.ours, given.theirs, whole].flatMap((model) => blockOf(model, variable.id) ?? []);
        const name = mentionFor(variable) === mention ? undefined : variable.name;
        return [[mention, { name, block, formerBlocks: blocks.filter((each) => each !== block) }] as const];
      });
      const followed = respelled(fact, new Map(spellings));
      if (!sameMeaning(followed, fact)) result.update(id, (object) => withFact(object, followed));
    }
  }
}

/** The objects whose text we changed, and those that name a variable as it was spelled before our change. */
function mayBeBehind(result: Draft): string[] {
  const { start } = result;
  const formerNames = unique(result.touched.flatMap((id) => variablesSpelledWith(result.outline(id)))).flatMap((id) => {
    const [before, after] = [start, result].map((model) => mentionFor(model.outline(id)));
    if (before === undefined || after === undefined) return [];
    return before !== after || blockOf(start, id) !== blockOf(result, id) ? before : [];
  });
  const users = formerNames.flatMap((mention) => result.usesOf(mention).map(({ user }) => user.id));
  return unique([...result.touched.filter((id) => mentionsOf(result.outline(id)).length > 0), ...users]);
}

/**
 * The variable that a name means to those who have this very text. The Administration Tool leaves text as it is
 * when a variable is renamed, so a name that means nothing to them means what it did in the original.
 */
function meantBy(mention: string, writers: { resolve: Resolve }[], inOriginal: Resolve): string | undefined {
  if (writers.length === 0) return undefined;
  const was = inOriginal(mention);
  return (
    writers
      .map(({ resolve }) => resolve(mention))
      .filter(isDefined)
      .find((id) => id !== was) ?? was
  );
}

function respelled(fact: Fact, names: ReadonlyMap<string, Spelling>): Fact {
  if (typeof fact.value === 'string') return fact.with(withMentions(fact.value, names));
  const respell = (node: XmlElement): XmlElement => ({
    ...node,
    text: withMentions(node.text, names),
    attributes: Object.fromEntries(
      Object.entries(node.attributes).map(([name, value]) => [name, withMentions(value, names)]),
    ),
  });
  return fact.with(fact.value.map((root) => mapTree(root, respell)));
}
