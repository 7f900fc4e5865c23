import { isReference, pathIn, referenceTo, targetOf } from '../format/references.ts';
import { type Fact, isFormula } from '../model/fact.ts';
import { storedText, textWithQualifiedNames, withStoredText } from '../model/meaning/formula.ts';
import { type Model, pathOf } from '../model/model.ts';
import { type ModelObject, objectOf } from '../model/object.ts';
import { mapReferences } from '../model/retarget.ts';
import { descendants, mapTree, type XmlElement } from '../xml/element.ts';

/**
 * Updates an object's reference paths and readable formulas to the files and names in `model`. A readable formula that
 * was already stale in one of the `sources`, and whose names are unchanged, is left alone, unless it is right in
 * another: then an edit by hand has missed it.
 */
export function withCurrentNames(object: ModelObject, model: Model, sources: Model[]): ModelObject {
  const relocate = (reference: string): string => {
    const path = pathOf(model, targetOf(reference));
    const isRight = path === undefined || path.toLowerCase() === pathIn(reference).toLowerCase();
    return isRight ? reference : referenceTo(targetOf(reference), path);
  };
  const respell = (fact: Fact, node: XmlElement): XmlElement => {
    const text = isFormula(node) ? textWithQualifiedNames(node, model) : undefined;
    if (text === undefined || text === storedText(node)) return node;
    const spellings = sources.flatMap((source) =>
      (source.object(object.id)?.facts.get(fact.key)?.elements ?? [])
        .flatMap((root) => descendants(root))
        .filter((other) => isFormula(other) && storedText(other) === storedText(node))
        .map((other) => textWithQualifiedNames(other, source)),
    );
    const wasStale = spellings.includes(text) && !spellings.includes(storedText(node));
    return wasStale ? node : withStoredText(node, text);
  };
  const facts = [...object.facts.values()].map((fact) => {
    if (typeof fact.value === 'string') return isReference(fact.value) ? fact.with(relocate(fact.value)) : fact;
    if (fact.targets.length === 0) return fact;
    return fact.with(fact.value.map((root) => mapTree(mapReferences(root, relocate), (node) => respell(fact, node))));
  });
  return objectOf(object.id, object.type, facts);
}
