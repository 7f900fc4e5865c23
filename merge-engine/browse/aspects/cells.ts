/** Names and formulas as cells. Names can be short, since each links to its object. */
import { isDefined } from '../../collections.ts';
import { describeValue } from '../../diff/describe.ts';
import { quoted } from '../../formula/tokens.ts';
import { isPlainName } from '../../formula/words.ts';
import type { Fact } from '../../model/fact.ts';
import { type Model, rootOf, withAncestors } from '../../model/model.ts';
import { qualifiedName, refTo } from '../../model/names.ts';
import { type Outline, targetsOf } from '../../model/outline.ts';
import { type Cell, cell, joinCells } from './aspect.ts';

function linkTo(model: Model, id: string, text: string): Cell {
  return { text, links: [{ start: 0, end: text.length, object: refTo(id, model) }] };
}

export function nameOf(model: Model, id: string): Cell {
  const outline = model.outline(id);
  return outline ? linkTo(model, id, outline.name) : cell('(missing)');
}

/** An object's name after those of its ancestors, as in `Sales › Orders › Revenue`. */
export function breadcrumbOf(model: Model, id: string): Cell {
  const names = withAncestors(model, id).map(({ name }) => name);
  return names.length > 0 ? linkTo(model, id, names.reverse().join(' › ')) : cell('(missing)');
}

export function namesIn(model: Model, holder: Outline | undefined, property: string, name = nameOf): Cell {
  return joinCells(targetsOf(holder, property).map((id) => name(model, id)));
}

/** An operand's name, qualified by its table unless that is `table`. */
export function operandOf(model: Model, id: string, table?: string): Cell {
  const [own, root] = [model.outline(id), rootOf(model, id)];
  if (!own) return cell('(missing)');
  const parts = [root?.id === id || root?.id === table ? undefined : root, own].filter(isDefined);
  const text = parts.map(({ name }) => (isPlainName(name) ? name : quoted(name))).join('.');
  return { ...linkTo(model, id, text), isFormula: true };
}

/** A formula as a cell that links to its operands. The columns of `table` are not qualified. */
export function formulaOf(model: Model, fact: Fact | undefined, table?: string): Cell {
  const text = describeValue(fact, model, '') ?? '';
  const operands = new Map(fact?.targets.map((id) => [qualifiedName(model, id), id]));
  const pieces = text.split(/('(?:[^']|'')*'|"(?:[^"]|"")*"(?:\."(?:[^"]|"")*")*)/).map((piece) => {
    const id = operands.get(piece);
    return id === undefined ? piece : operandOf(model, id, table);
  });
  return { ...cell(...pieces), isFormula: true };
}

export function formulaIn(model: Model, id: string, key: string, table?: string): Cell {
  return formulaOf(model, model.object(id)?.facts.get(key), table);
}
