/** Reads column mappings. Each replaces its column's in its source. An empty one, or one under DELETE, removes it. */
import { groupBy, isDefined } from '../../collections.ts';
import { MAPPING } from '../../format/logical.ts';
import { type Fact, operandsOf } from '../../model/fact.ts';
import { factsOf } from '../../model/files/from-xml.ts';
import { withFacts, withoutFacts } from '../../model/object.ts';
import { childOf, element, type XmlElement } from '../../xml/element.ts';
import type { Field } from '../table/field.ts';
import { MAPPING_FIELDS } from '../table/logical.ts';
import type { ReadContext } from './declare.ts';
import type { DeclaredId } from './delete.ts';
import type { Declaration } from './source.ts';

interface Mapping extends Declaration {
  holder: string;
  column: string;
  /** The mapping as MDS XML. Undefined if it is removed. */
  content: XmlElement | undefined;
}

const SOURCE: Field = { kind: 'inverse', type: 'LogicalTableSource', property: '' };
const keyOf = ({ column }: Mapping) => `${MAPPING}:${column}`;

/** Applies the file's mappings, and returns the sources and columns that it has mapped. */
export function declareMappings(context: ReadContext): DeclaredId[] {
  const { source, draft } = context;
  const mappings = source.mappings.map((each) => readMapping(context, each)).filter(isDefined);
  for (const [holder, all] of groupBy(mappings, (each) => each.holder)) {
    const had = draft.object(holder)?.facts;
    for (const mapping of all)
      if (mapping.verb === 'delete' && had && !had.has(keyOf(mapping)))
        source.refuse(mapping.node, 'this mapping cannot be deleted: it is not there.');
    for (const [, second] of groupBy(all, keyOf).values())
      if (second && source.isPatch) source.refuse(second.node, "this column's mapping in this source is given twice.");
    const gone = new Set(all.filter(({ content }) => !content).map(keyOf));
    const isGone = ({ key }: Fact) => gone.has(key);
    const set = all.map(({ content }) => content).filter(isDefined);
    const facts = set.length > 0 ? factsOf('LogicalTableSource', MAPPING, set) : [];
    draft.update(holder, (object) => withFacts(withoutFacts(object, isGone), facts));
  }
  return mappings.flatMap(({ node, holder, column, content }) =>
    content ? [holder, column].map((id) => ({ node, id })) : [],
  );
}

function readMapping({ source, fields, draft }: ReadContext, { node, verb }: Declaration): Mapping | undefined {
  const { attributes, children, related } = fields.read(node, [SOURCE, ...MAPPING_FIELDS]);
  if (source.hasRefusedIn(node)) return undefined;
  const content = element(MAPPING, attributes, children);
  const [subject, formula] = ['LogicalColumnExpr', 'Expr'].map((tag) => childOf(content, tag));
  const [holder, secondHolder] = related.get(SOURCE) ?? [];
  const [column, secondColumn] = subject ? operandsOf(subject) : [];
  const type = draft.outline(column ?? '')?.type ?? 'LogicalColumn';
  if (!holder || secondHolder || !column || secondColumn || type !== 'LogicalColumn')
    return source.refuse(node, 'a <ColumnMapping> must name one source and its logical column.');
  if (!formula && verb !== 'delete')
    return source.refuse(node, '<ColumnMapping> lacks <Expr>. To take the mapping away, give an empty one.');
  const isGone = verb === 'delete' || !childOf(formula ?? content, 'ExprText')?.text.trim();
  return { node, verb, holder, column, content: isGone ? undefined : content };
}
