import { groupBy, groupRelatives, relativesOf, typeLabel, valueLineageOf } from '../../merge-engine/basics.ts';
import type { Lineage, LineageSide, RelativeGroup, RelativeLayer } from '../../merge-engine/index.ts';
import type { CatalogUses } from '../protocol/schemas/catalog.ts';
import { usesText } from './catalog-reports.ts';
import { typeCounts } from './change-groups.ts';
import type { UnfoldOption } from './changes.ts';
import { counted, firstFew, indented, lines, named, paragraphs, table } from './layout.ts';

export const SIDE_TITLES: Record<LineageSide, string> = {
  sources: 'Depends on',
  dependents: 'Would break without it',
};

/** The most relatives that a side shows as a tree. More than that are counted by table. */
const MOST_IN_TREE = 40;
const MOST_TABLES = 15;
const MOST_OF_TYPE = 5;

export function lineageText(
  lineage: Lineage & { analyses?: CatalogUses | undefined },
  { unfold }: UnfoldOption,
): string {
  const values = valueLineageOf(lineage);
  const [sources, dependents] = [sideOf(values, 'sources', unfold), sideOf(lineage, 'dependents', unfold)];
  const inTree = new Set(relativesOf(values, 'sources').map(({ object }) => object.id));
  const others = relativesOf(lineage, 'sources').flatMap(({ object }) => (inTree.has(object.id) ? [] : object));
  const byType = [...groupBy(others, ({ type }) => type)];
  const most = unfold ? Number.POSITIVE_INFINITY : MOST_OF_TYPE;
  const rows = byType.map(([type, own]) => [
    typeLabel(type),
    lines(
      firstFew(
        own.map(({ name }) => name),
        most,
      ),
    ),
  ]);
  const isFolded = sources.isGrouped || dependents.isGrouped || byType.some(([, own]) => own.length > most);
  return paragraphs(
    named(lineage.object),
    (inTree.size > 0 || others.length === 0) && sources.text,
    others.length > 0 && lines(inTree.size > 0 ? 'Also depends on' : SIDE_TITLES.sources, indented(table(rows))),
    dependents.text,
    lineage.analyses && usesText(lineage.analyses, { unfold }),
    isFolded && 'Some lines stand for many. Next: add --unfold to see all.',
  );
}

/** One side under its title: as a tree or, if that would be long, as counts by layer and table. */
function sideOf(lineage: Lineage, side: LineageSide, unfold: boolean | undefined) {
  const relatives = relativesOf(lineage, side);
  const isGrouped = !unfold && relatives.length > MOST_IN_TREE;
  const layerText = ({ layer, size, groups }: RelativeLayer) =>
    lines(`${layer}: ${counted(size, 'object')}`, indented(lines(firstFew(groups.map(groupLine), MOST_TABLES))));
  const body = isGrouped ? lines(groupRelatives(relatives).map(layerText)) : treeOf(lineage, side);
  return { isGrouped, text: lines(side === 'sources' ? 'Comes from' : SIDE_TITLES[side], indented(body || 'nothing')) };
}

/** Counts of a group's relatives by type, as in "12 columns, 1 key". */
export function groupText({ relatives }: RelativeGroup): string {
  return typeCounts(relatives.map(({ object }) => object));
}

function groupLine(group: RelativeGroup): string {
  if (group.relatives.length === 1) return named(group.relatives[0].object);
  return group.table ? `${named(group.table)}: ${groupText(group)}` : groupText(group);
}

/** One side of a lineage as an indented tree. An object that several paths reach is expanded once. */
function treeOf({ object: root, nodes, edges }: Lineage, side: LineageSide): string {
  const [near, far] = side === 'sources' ? (['to', 'from'] as const) : (['from', 'to'] as const);
  const names = new Map(nodes.map((node) => [node.id, named(node)]));
  const onward = groupBy(edges, (edge) => edge[near]);
  const opened = new Set<string>();
  const below = (id: string): string => {
    if (opened.has(id)) return '';
    opened.add(id);
    return lines(
      (onward.get(id) ?? []).map((edge) =>
        lines(`${names.get(edge[far])}  (${edge.label})`, indented(below(edge[far]))),
      ),
    );
  };
  return below(root.id);
}
