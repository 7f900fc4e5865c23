import { useQueries } from '@tanstack/react-query';
import { useVirtualizer } from '@tanstack/react-virtual';
import { type KeyboardEvent, useEffect, useRef, useState } from 'react';
import { LAYERS, type ObjectDetails, type TreeNode, typeLabel } from '../../../browser.ts';
import { queryFor } from '../../app/api.ts';
import { useQueryState } from '../../app/urls.ts';
import { capitalized, LayerMark } from '../../parts/changes/names.tsx';
import { ErrorNotice } from '../../parts/widgets/states.tsx';
import type { MasterVersion } from './props.ts';

interface Row {
  /** An object's id, or a layer. */
  key: string;
  label: string;
  depth: number;
  node?: TreeNode;
  parent?: string;
  /** Whether the row's siblings are of several types, so that its own is shown. */
  isAmongOthers?: boolean;
}

const ROW_HEIGHT = 26;
/** The layers that come first, in the Administration Tool's order. */
const MAIN_LAYERS = ['presentation', 'logical', 'physical'];
const TOP = [...MAIN_LAYERS, ...LAYERS.filter((layer) => !MAIN_LAYERS.includes(layer) && layer !== 'other')];

/** The rows of the expanded part of the tree. A node's children are fetched when it is first opened. */
function useRows(where: MasterVersion, open: Set<string>) {
  const keys = [...open];
  const answers = useQueries({
    queries: keys.map((key) => {
      const layer = LAYERS.find((each) => each === key);
      return queryFor('listNodes', { ...where, ...(layer ? { layer } : { parent: key }) });
    }),
  });
  const errors: Error[] = [];
  const from = (row: Row): Row[] => {
    const answer = answers[keys.indexOf(row.key)];
    if (answer?.error) errors.push(answer.error);
    const nodes = answer?.data?.nodes ?? [];
    const shared = {
      depth: row.depth + 1,
      parent: row.key,
      isAmongOthers: nodes.some(({ type }) => type !== nodes[0]?.type),
    };
    return [row, ...nodes.flatMap((node) => from({ key: node.id, label: node.label, node, ...shared }))];
  };
  const rows = TOP.flatMap((layer) => from({ key: layer, label: capitalized(layer), depth: 0 }));
  return { rows, error: errors[0], isLoading: answers.some(({ isPending }) => isPending) };
}

/** The model's tree, which renders only the rows in sight. Arrow keys move, open and close; Enter shows the object. */
export function Tree({ where, selected }: { where: MasterVersion; selected: ObjectDetails | undefined }) {
  const { go } = useQueryState();
  const [open, setOpen] = useState(new Set(MAIN_LAYERS));
  const [active, setActive] = useState<string>();
  const { rows, error, isLoading } = useRows(where, open);
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 12,
  });
  const activeIndex = rows.findIndex(({ key }) => key === active);

  useEffect(() => {
    if (!selected) return;
    setOpen((earlier) => new Set([...earlier, selected.layer, ...selected.ancestors.map(({ id }) => id)]));
    setActive(selected.object.id);
  }, [selected]);
  useEffect(() => {
    const { startIndex = 0, endIndex = 0 } = list.range ?? {};
    const isNear = activeIndex >= startIndex - 1 && activeIndex <= endIndex + 1;
    if (activeIndex !== -1) list.scrollToIndex(activeIndex, { align: isNear ? 'auto' : 'center' });
  }, [activeIndex, list]);

  const setOpened = ({ key, node }: Row, isOpen: boolean) =>
    setOpen(new Set(isOpen && !node?.isLeaf ? [...open, key] : [...open].filter((each) => each !== key)));
  const choose = (row: Row) => {
    setActive(row.key);
    if (!row.node || row.key === selected?.object.id || !open.has(row.key)) setOpened(row, !open.has(row.key));
    if (row.node) go({ object: row.key, page: undefined });
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const row = rows[activeIndex];
    const action = {
      ArrowDown: () => setActive(rows[activeIndex + 1]?.key ?? active),
      ArrowUp: () => setActive(rows[activeIndex - 1]?.key ?? active),
      ArrowRight: () => row && setOpened(row, true),
      ArrowLeft: () => row && (open.has(row.key) ? setOpened(row, false) : setActive(row.parent ?? active)),
      Enter: () => row && choose(row),
    }[event.key];
    if (action) event.preventDefault();
    action?.();
  };

  return (
    <>
      <ErrorNotice error={error} />
      <div
        ref={scroller}
        className="tree"
        role="tree"
        aria-label="Model"
        aria-busy={isLoading}
        aria-activedescendant={activeIndex === -1 ? undefined : `row-${activeIndex}`}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: list.getTotalSize() }}>
          {list.getVirtualItems().map(({ index, start }) => {
            const row = rows[index] as Row;
            return (
              // biome-ignore lint/a11y/useKeyWithClickEvents: the tree takes the keys for all its rows.
              <div
                key={row.key}
                id={`row-${index}`}
                role="treeitem"
                tabIndex={-1}
                aria-level={row.depth + 1}
                aria-expanded={row.node?.isLeaf ? undefined : open.has(row.key)}
                aria-selected={row.key === selected?.object.id}
                className={index === activeIndex ? 'active' : undefined}
                title={row.node && `${typeLabel(row.node.type)} ${row.node.name}`}
                style={{ top: start, height: ROW_HEIGHT, paddingLeft: 6 + 14 * row.depth }}
                onClick={() => choose(row)}
              >
                {row.node && <LayerMark type={row.node.type} />}
                {row.label} {row.isAmongOthers && row.node && <span className="muted">{typeLabel(row.node.type)}</span>}
              </div>
            );
          })}
        </div>
      </div>
    </>
  );
}
