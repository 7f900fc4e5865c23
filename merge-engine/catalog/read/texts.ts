/** The names in the texts of an item's elements. */
import { descendants } from '../../xml/element.ts';
import type { WrittenName } from '../name.ts';
import { type Context, enclosing } from './context.ts';
import { namesInProse } from './prose.ts';
import { NO_SCOPE } from './scope.ts';
import type { Source } from './source.ts';
import { namesInSql, readFromClause } from './sql.ts';
import { isBuilt, mentionedIn, variableNamedBy } from './variables.ts';
import { schemaTypeOf } from './xml.ts';

const SQL_EXPRESSIONS = ['sqlExpression', 'sql', 'hierarchicalColumnExpr'];
/** A value that a prompt or an action hands on, and that may so become part of a query. */
const HANDED_ON = ['promptChoice', 'promptDefaultValue', 'assign'];
const HAS_QUOTED_PART = /"\s*\.\s*["\p{L}]|\w\s*\.\s*"/u;

export function namesInText(source: Source, context: Context): WrittenName[] {
  const { node, tag, scope, parent } = context;
  const type = schemaTypeOf(node);
  if (tag === 'expr' && SQL_EXPRESSIONS.includes(type)) return namesInSql(source, scope);
  if (tag === 'expr' && type === 'variable') return variable(source, 'certain');
  if (parent?.tag === 'criteria') {
    // A direct request goes to the database as it is, but for its variables.
    if (schemaTypeOf(parent.node) === 'physicalCriteria') return mentionedIn(source, () => 'if found');
    return tag === 'from' ? readFromClause(source, NO_SCOPE).names : namesInSql(source, scope);
  }
  const origin = tag === 'promptDefaultValue' ? (parent?.node.attributes.type ?? '') : '';
  if (origin === 'sql') return namesInSql(source, scope);
  if (/^(server|repository|session)Variable$/.test(origin))
    return variable(source, 'if found').map((name) =>
      origin === 'sessionVariable' ? { ...name, role: 'session variable' } : name,
    );
  return mayBeFormula(source.text, context) ? namesInSql(source, scope, 'possible') : namesInProse(source.text, scope);
}

function variable(source: Source, certainty: 'certain' | 'if found'): WrittenName[] {
  return isBuilt(source.text) ? [] : variableNamedBy(source, certainty, 'plain');
}

/** Without quotes, a name reads like a host's or a person's. It is then taken for one only if a variable gets it. */
function mayBeFormula(text: string, context: Context): boolean {
  if (!HANDED_ON.includes((context.tag === 'value' ? context.parent?.tag : context.tag) ?? '')) return false;
  if (HAS_QUOTED_PART.test(text)) return true;
  const prompt = /^[A-Z]\w*\.[A-Z]\w*$/i.test(text) ? enclosing(context, 'prompt') : undefined;
  return prompt !== undefined && setsVariable(prompt);
}

function setsVariable({ node }: Context): boolean {
  const setters = node.children.filter(({ tag }) => tag.endsWith('setPromptVariables'));
  return setters
    .flatMap((each) => descendants(each))
    .some(({ attributes }) => attributes.type === 'presentationVariable');
}
