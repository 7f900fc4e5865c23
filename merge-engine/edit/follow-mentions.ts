/** Keeps text that mentions a variable naming the same one, whatever that is called after an edit. */
import { isDefined, unique } from '../collections.ts';
import { type Spelling, withMentions } from '../format/mentions.ts';
import type { Draft } from '../model/draft.ts';
import { type Fact, sameMeaning } from '../model/fact.ts';
import { blockOf, mentionFor, type Resolve, resolverFor, variablesSpelledWith } from '../model/meaning/variables.ts';
import { type Model, usersOf } from '../model/model.ts';
import { factsIn, withFact } from '../model/object.ts';
import { mentionsOf } from '../model/outline.ts';
import { mapTree, type XmlElement } from '../xml/element.ts';

/** Respells a draft's mentions. Each means what it did in the `sources` that have its text, or else in `original`. */
export function followMentions(draft: Draft, sources: Model[], original: Model): void {
  const readers = [...sources, original].map((model) => ({ model, resolve: resolverFor(model) }));
  const inOriginal = resolverFor(original);
  for (const id of objectsToRespell(draft)) {
    for (const fact of factsIn(draft.object(id))) {
      if (fact.mentions.length === 0) continue;
      const writers = readers.filter(({ model }) => sameMeaning(model.object(id)?.facts.get(fact.key), fact));
      const spellings = fact.mentions.flatMap((mention) => {
        const variable = draft.outline(variableMeantBy(mention, writers, inOriginal) ?? '');
        if (!variable) return [];
        const block = blockOf(draft, variable.id);
        const blocks = readers.flatMap(({ model }) => blockOf(model, variable.id) ?? []);
        const name = mentionFor(variable) === mention ? undefined : variable.name;
        return [[mention, { name, block, formerBlocks: blocks.filter((each) => each !== block) }] as const];
      });
      const followed = respelled(fact, new Map(spellings));
      if (!sameMeaning(followed, fact)) draft.update(id, (object) => withFact(object, followed));
    }
  }
}

/** The objects whose text the draft changes, and those that name a variable as it was spelled before the draft. */
function objectsToRespell(draft: Draft): string[] {
  const { start } = draft;
  const formerNames = unique(draft.touched.flatMap((id) => variablesSpelledWith(draft.outline(id)))).flatMap((id) => {
    const [before, after] = [start, draft].map((model) => mentionFor(model.outline(id)));
    if (before === undefined || after === undefined) return [];
    return before !== after || blockOf(start, id) !== blockOf(draft, id) ? before : [];
  });
  return unique([
    ...draft.touched.filter((id) => mentionsOf(draft.outline(id)).length > 0),
    ...usersOf(draft, formerNames),
  ]);
}

/**
 * The variable that a mention means in the models that have this very text. The Administration Tool leaves text as it
 * is when a variable is renamed, so a name that means nothing there means what it did in the original.
 */
function variableMeantBy(mention: string, writers: { resolve: Resolve }[], inOriginal: Resolve): string | undefined {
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
