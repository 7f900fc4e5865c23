import { groupBy, groupRelatives, relativesOf } from '../../merge-engine/basics.ts';
import type { Lineage, LineageSide, RelativeGroup } from '../../merge-engine/index.ts';
import { typeCounts } from './change-groups.ts';
import type { UnfoldOption } from './changes.ts';
import { counted, firstFew, indented, lines, named, paragraphs } from './layout.ts';

export const SIDE_TITLES: Record<LineageSide, string> = {
  sources: 'Comes from',
  dependents: 'Would break without it',
};

/** The most relatives that a side shows as a tree. More than that are counted by table. */
const MOST_IN_TREE = 40;
const MOST_TABLES = 15;

export function lineageText(lineage: Lineage, { unfold }: UnfoldOption): string {
  const sides = (['sources', 'dependents'] as const).map((side) => {
    const relatives = relativesOf(lineage, side);
    const isGrouped = !unfold && relatives.length > MOST_IN_TREE;
    const body = isGrouped
      ? lines(
          groupRelatives(relatives).map(({ layer, size, groups }) =>
            lines(
              `${layer}: ${counted(size, 'object')}`,
              indented(lines(firstFew(groups.map(groupLine), MOST_TABLES))),
            ),
          ),
        )
      : treeOf(lineage, side);
    return { isGrouped, text: lines(SIDE_TITLES[side], indented(body || 'nothing')) };
  });
  return paragraphs(
    named(lineage.object),
    sides.map(({ text }) => text),
    sides.some(({ isGrouped }) => isGrouped) && 'Some lines stand for many. Next: add --unfold to see all.',
  );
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
