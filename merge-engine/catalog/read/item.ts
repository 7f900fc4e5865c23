/** Reads one item: its kind, the names that it holds, and the other items that it needs. */
import { unique } from '../../collections.ts';
import { descendants, type XmlElement } from '../../xml/element.ts';
import { readXml } from '../../xml/read.ts';
import type { ItemKind } from '../item.ts';
import type { WrittenName } from '../name.ts';
import { namesInAttribute } from './attributes.ts';
import type { Context } from './context.ts';
import { Hierarchies } from './hierarchies.ts';
import { NO_SCOPE, type Scope } from './scope.ts';
import { readFromClause } from './sql.ts';
import { namesInText } from './texts.ts';
import { serverVariablesIn } from './variables.ts';
import { localName, scopeGivenBy } from './xml.ts';

export interface ItemContent {
  kind: ItemKind;
  names: WrittenName[];
  /** The catalog paths of the items that it needs, as it writes them. */
  paths: string[];
}

const KINDS = new Map<string, ItemKind>(
  Object.entries({
    report: 'analysis',
    savedFilterObject: 'filter',
    savedColumnObject: 'column',
    view: 'prompt',
    customGroup: 'group',
    calcItem: 'group',
    kpi: 'kpi',
    ibot: 'agent',
    action: 'action',
    condition: 'condition',
    dashboard: 'dashboard',
    dashboardPage: 'page',
  } as const),
);

/** The name of the item that lists a dashboard's pages. */
const LAYOUT = 'dashboard layout';
/** The elements whose `path` only leads somewhere. They work though what is there is broken. */
const LINKS = ['folderView', 'perspectiveRef', 'causeRef', 'effectRef'];
/** A scorecard's views name its nodes by id. Those stand in these items, beside the view. */
const SCORECARD_PARTS = ['_strategytree', '_initiativetree', '_scorecardsettings'];

/** Reads an item. It throws if the XML is damaged. */
export function readItem(bytes: Uint8Array, file: string): ItemContent {
  const { root } = readXml(bytes, file);
  const tag = localName(root.tag);
  const isOfScorecard = Object.values(root.attributes).some((value) => value.includes('/scorecard/'));
  // A copy of a layout under another name is no dashboard.
  const isCopy = tag === 'dashboard' && !file.toLowerCase().replaceAll('+', ' ').endsWith(`/${LAYOUT}`);
  const reader = new ItemReader(root);
  return {
    kind: (isCopy ? undefined : KINDS.get(tag)) ?? (isOfScorecard ? 'scorecard' : 'other'),
    names: reader.names,
    paths: unique([...reader.paths, ...(reader.hasScorecardNodes && tag.endsWith('View') ? SCORECARD_PARTS : [])]),
  };
}

class ItemReader {
  readonly names: WrittenName[] = [];
  readonly paths: string[] = [];
  hasScorecardNodes = false;
  readonly #hierarchies: Hierarchies | undefined;
  #count = 0;

  constructor(root: XmlElement) {
    // An analysis's views and prompts stand beside its criteria, and take their subject area.
    const criteria = root.children.find(({ tag }) => localName(tag) === 'criteria');
    const scope = (criteria && scopeGivenBy(criteria)) ?? NO_SCOPE;
    if (descendants(root).some(({ attributes }) => attributes.levelID))
      this.#hierarchies = new Hierarchies(root, scope);
    this.#visit(root, { scope, hierarchy: undefined, parent: undefined });
  }

  #visit(node: XmlElement, outer: Omit<Context, 'node' | 'tag'>): void {
    const [element, tag] = [this.#count++, localName(node.tag)];
    const given = scopeGivenBy(node) ?? outer.scope;
    const scope = tag === 'criteria' ? scopeOfCriteria(node, given) : given;
    const hierarchy = this.#hierarchies?.of(node, scope) ?? outer.hierarchy;
    const context = { node, tag, scope, hierarchy, parent: outer.parent };
    for (const attribute in node.attributes) {
      const source = { text: node.attributes[attribute] ?? '', value: { element, attribute }, offset: 0 };
      this.#add(serverVariablesIn(source));
      this.#add(namesInAttribute(attribute, source, context));
    }
    if (node.text.trim() !== '') {
      const source = { text: node.text, value: { element }, offset: 0 };
      this.#add(serverVariablesIn(source));
      this.#add(namesInText(source, context));
    }
    const path = pathNeededBy(node, tag);
    if (path) this.paths.push(path);
    this.hasScorecardNodes ||= node.attributes.refid !== undefined;
    for (const child of node.children) this.#visit(child, { scope, hierarchy, parent: context });
  }

  #add(names: WrittenName[]): void {
    for (const name of names) this.names.push(name);
  }
}

function pathNeededBy({ attributes, text }: XmlElement, tag: string): string | undefined {
  const { path, qualifiedPath, dashboard, page } = attributes;
  if (LINKS.includes(tag)) return undefined;
  // An agent names the page that it sends apart from its dashboard.
  if (tag === 'dashboardPageRef' && dashboard) return `${dashboard}/${page || LAYOUT}`;
  return path ?? qualifiedPath ?? (tag === 'kpiRef' ? text.trim() : undefined);
}

/** A criteria's own `FROM` clause takes the place of its subject area. */
function scopeOfCriteria({ children }: XmlElement, given: Scope): Scope {
  const text = children.find(({ tag }) => localName(tag) === 'from')?.text.trim();
  return text ? readFromClause({ text, value: { element: 0 }, offset: 0 }, given).scope : given;
}
