import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { type Aspect, type Cell, typeLabel } from '../../../browser.ts';
import { useQueryState } from '../../app/urls.ts';
import { ShowMore } from '../../parts/widgets/lists.tsx';

/** How many rows show at first: few enough that what follows a wide table's columns stays in sight. */
const FIRST_ROWS = 8;
const FIRST_LINES = 3;
/** The most characters in a cell that is not wrapped. */
const SHORT = 32;

/** A table of one aspect of an object, such as its joins. */
export function AspectTable({ aspect: { topic, title, headings, rows } }: { aspect: Aspect }) {
  const isList = headings.length > 0;
  const table = (body: ReactNode) => (
    <table>
      {headings.length > 1 && (
        <thead>
          <tr>
            {headings.map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
      )}
      <tbody>{body}</tbody>
    </table>
  );
  return (
    <section className="box aspect" aria-label={title}>
      <header>
        <h2>
          {title} {isList && topic !== 'access' && <span className="badge">{rows.length}</span>}
        </h2>
      </header>
      <ShowMore of={rows} first={isList ? FIRST_ROWS : rows.length} wrap={table}>
        {(row, index) => <Row key={index} cells={row} isLabelled={!isList} />}
      </ShowMore>
    </section>
  );
}

function Row({ cells, isLabelled }: { cells: Cell[]; isLabelled: boolean }) {
  return (
    <tr>
      {[...cells.entries()].map(([index, cell]) =>
        isLabelled && index === 0 ? (
          <th key={index} scope="row">
            <LinkedText cell={cell} />
          </th>
        ) : (
          <Value key={index} cell={cell} first={isLabelled ? 4 * FIRST_LINES : FIRST_LINES} />
        ),
      )}
    </tr>
  );
}

function Value({ cell, first }: { cell: Cell; first: number }) {
  const [isWhole, setWhole] = useState(false);
  const lines = cell.text.split('\n');
  const isCut = !isWhole && lines.length > first;
  const text = isCut ? lines.slice(0, first - 1).join('\n') : cell.text;
  const width = lines.every(({ length }) => length <= SHORT) ? 'short' : 'long';
  return (
    <td className={cell.isFormula ? `formula ${width}` : width}>
      <LinkedText cell={{ text, links: cell.links.filter(({ end }) => end <= text.length) }} />
      {isCut && (
        <button type="button" className="rest" onClick={() => setWhole(true)}>
          {lines.length - first + 1} more lines
        </button>
      )}
    </td>
  );
}

function LinkedText({ cell: { text, links } }: { cell: Cell }) {
  const { href } = useQueryState();
  const pieces = links.flatMap(({ start, end, object }, index): ReactNode[] => [
    text.slice(links[index - 1]?.end ?? 0, start),
    <Link
      key={start}
      href={href({ object: object.id, page: undefined })}
      title={`${typeLabel(object.type)} ${object.name}`}
      className={end - start < text.length ? 'in-text' : undefined}
      onClick={() => scrollTo(0, 0)}
    >
      {text.slice(start, end)}
    </Link>,
  ]);
  return [...pieces, text.slice(links.at(-1)?.end ?? 0)];
}
