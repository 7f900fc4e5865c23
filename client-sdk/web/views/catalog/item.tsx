/** A saved item's page: all that it shows and needs, what of that fails, and where it is shown. */
import { Link } from 'wouter';
import {
  type ConcernedItem,
  catalogSentence,
  counted,
  type ItemDetails,
  ItemGraph,
  itemLabel,
  itemName,
  itemPath,
  type Tone,
} from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { to, useTitle } from '../../app/urls.ts';
import { ItemLink } from '../../parts/changes/item-link.tsx';
import { Disclosure } from '../../parts/widgets/disclosure.tsx';
import { List } from '../../parts/widgets/lists.tsx';
import { SentenceView } from '../../parts/widgets/sentences.tsx';
import { Loaded } from '../../parts/widgets/states.tsx';

/** A list that an item may be in, and what that says of it. */
interface Mark {
  label: string;
  tone: Tone;
  items: Map<string, ConcernedItem>;
}

interface ItemPageProps {
  master: string;
  at: number;
  file: string;
  /** The proposal whose effects are marked. */
  proposal: number | undefined;
}

export function ItemPage({ master, at, file, proposal }: ItemPageProps) {
  const asked = { master, proposal: proposal ?? 0 };
  const analyses = useAnswer('getProposal', asked, { enabled: proposal !== undefined }).data?.analyses;
  const mark = (label: string, tone: Tone, items: ConcernedItem[] = []): Mark => ({
    label,
    tone,
    items: new Map(items.map((item) => [item.file, item])),
  });
  const ofProposal = [
    mark(`breaks by proposal ${proposal}`, 'danger', analyses?.broken),
    mark(`may break by proposal ${proposal}`, 'warning', analyses?.mayBreak),
    mark(`may differ by proposal ${proposal}`, 'warning', analyses?.affected),
  ];
  return (
    <Loaded answer={useAnswer('getCatalogItem', { master, at, file })}>
      {(details) => (
        <>
          <Item details={details} marks={[...ofProposal, mark(`broken at version ${at}`, 'danger', details.broken)]} />
          {proposal !== undefined && (
            <p>
              <Link href={to.proposal(master, proposal)}>Back to proposal {proposal}</Link>
            </p>
          )}
        </>
      )}
    </Loaded>
  );
}

function Item({
  details: { item, catalog, contents, neededBy, personal },
  marks,
}: {
  details: ItemDetails;
  marks: Mark[];
}) {
  useTitle(`${itemName(item)} · ${catalog.master}`);
  const own = contents.find(({ file }) => file === item.file);
  const graph = new ItemGraph(contents);
  const hidden = (count = 0) => count > 0 && <p className="muted">And {counted(count, 'personal item')}.</p>;
  return (
    <>
      <div>
        <p className="muted">{itemPath(item)}</p>
        <h1>
          {itemName(item)} <span className="muted">{itemLabel(item)}</span>
        </h1>
      </div>
      {own && (
        <section className="box padded saved-items" aria-label="What it needs">
          <Contents item={own} master={catalog.master} graph={graph} marks={marks} above={[]} />
          {hidden(personal?.contents)}
        </section>
      )}
      <h2>Needed by</h2>
      <section className="box padded saved-items" aria-label="Needed by">
        <List of={neededBy} first={20} empty={!personal?.neededBy && <p className="muted">Nothing.</p>}>
          {(each) => (
            <li key={each.file}>
              <ItemLink item={each} master={catalog.master} />
            </li>
          )}
        </List>
        {hidden(personal?.neededBy)}
      </section>
      <p className="muted">
        <SentenceView of={catalogSentence(catalog)} />
      </p>
    </>
  );
}

interface ContentsProps {
  item: ConcernedItem;
  master: string;
  graph: ItemGraph;
  marks: Mark[];
  /** The items that lead to this one. Items can need each other in a circle. */
  above: ConcernedItem[];
}

/** How many steps of needs are shown. Each item links to its own page, which goes on from there. */
const MOST_DEPTH = 4;

function Contents({ item, above, ...shared }: ContentsProps) {
  const { master, graph, marks } = shared;
  const isMarked = ({ file }: ConcernedItem) => marks.some(({ items }) => items.has(file));
  const needs = graph.needsOf(item).filter((each) => !above.includes(each) && above.length < MOST_DEPTH);
  const own = marks.flatMap(({ items, ...mark }) => (items.has(item.file) ? { ...mark, ...items.get(item.file) } : []));
  return (
    <>
      {above.length > 0 && <ItemLink item={item} master={master} />}
      {own.map(({ label, tone, names = [] }) => (
        <span key={label}>
          {' '}
          <span className={`badge ${tone}`}>{label}</span> {names.join(', ')}
        </span>
      ))}
      {item.names.length > 0 && (
        <Disclosure summary={counted(item.names.length, 'name')} startsOpen={above.length === 0}>
          <List of={item.names} first={20}>
            {(name) => <li key={name}>{name}</li>}
          </List>
        </Disclosure>
      )}
      {above.length === 0 && item.names.length + needs.length === 0 && (
        <p className="muted">It names nothing, and needs nothing.</p>
      )}
      <List
        of={needs.toSorted((one, other) => Number(isMarked(other)) - Number(isMarked(one)))}
        first={20}
        empty={null}
      >
        {(each) => (
          <li key={each.file}>
            <Contents item={each} above={[...above, item]} {...shared} />
          </li>
        )}
      </List>
    </>
  );
}
