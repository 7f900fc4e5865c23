import { type ReactNode, useState } from 'react';
import { withCommas } from '../../../browser.ts';

interface ItemsProps<T> {
  of: T[];
  /** How many items are shown at first. The default is all of them. */
  first?: number | undefined;
  /** What is shown instead of an empty list. */
  empty?: ReactNode;
  children(item: T, index: number): ReactNode;
}

interface ShowMoreProps<T> extends ItemsProps<T> {
  /** Selects the items that are shown however far down the list they are. */
  always?(item: T): boolean;
  /** Puts the rendered items into their container. The button follows it. */
  wrap?(items: ReactNode): ReactNode;
}

/** The first items of a list, and a button that shows more. */
export function ShowMore<T>({ of, first = Infinity, empty, always, wrap, children }: ShowMoreProps<T>) {
  const [count, setCount] = useState(first);
  if (of.length === 0 && empty !== undefined) return empty;
  const shown = of.filter((item, index) => index < count || always?.(item)).map(children);
  return (
    <>
      {wrap ? wrap(shown) : shown}
      {of.length > shown.length && (
        <button type="button" className="more" onClick={() => setCount(count + Math.max(first, 100))}>
          Show more ({withCommas(of.length - shown.length)} left)
        </button>
      )}
    </>
  );
}

/** A `<ul>`, whose `children` renders one `<li>`. */
export function List<T>({ label, className, ...items }: { label?: string; className?: string } & ItemsProps<T>) {
  return (
    <ShowMore
      {...items}
      wrap={(rows) => (
        <ul className={className} aria-label={label}>
          {rows}
        </ul>
      )}
    />
  );
}

/** A table with a row of headings, whose `children` renders one `<tr>`. */
export function Table<T>({ label, columns, ...items }: { label: string; columns: string[] } & ItemsProps<T>) {
  const wrap = (rows: ReactNode) => (
    <table className="box" aria-label={label}>
      <thead>
        <tr>
          {columns.map((title) => (
            <th key={title}>{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>{rows}</tbody>
    </table>
  );
  return <ShowMore {...items} wrap={wrap} />;
}
