import { lazy, useDeferredValue, useMemo, useState } from 'react';
import { Link } from 'wouter';
import {
  counted,
  groupRelatives,
  groupText,
  type Lineage,
  type LineageSide,
  type Relative,
  type RelativeGroup,
  type RelativeLayer,
  relativesOf,
  SIDE_TITLES,
  typeLabel,
  withCommas,
  wordMatcher,
} from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { useQueryState } from '../../app/urls.ts';
import { capitalized, splitName } from '../../parts/changes/names.tsx';
import { UsesView } from '../../parts/changes/saved-items.tsx';
import { Disclosure } from '../../parts/widgets/disclosure.tsx';
import { List, ShowMore } from '../../parts/widgets/lists.tsx';
import { SearchBox } from '../../parts/widgets/search-box.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';
import type { ObjectProps } from './props.ts';

const LineageGraph = lazy(async () => ({ default: (await import('./lineage-graph.tsx')).LineageGraph }));

/** The most relatives with which a side starts expanded. */
const FEW = 8;
/** How many tables a side starts with, shared out so that each layer is on the first screen. */
const FIRST_TABLES = 12;
const FIRST_RELATIVES = 20;

export function LineageView({ where, details }: ObjectProps) {
  return (
    <Loaded answer={useAnswer('getLineage', { ...where, object: details.object.id })}>
      {(lineage) => (
        <>
          {lineage.edges.length > 0 ? (
            <Relatives lineage={lineage} />
          ) : (
            <Empty title="It stands alone">It comes from nothing, and nothing in the model uses it.</Empty>
          )}
          {lineage.analyses && <UsesView of={lineage.analyses} />}
        </>
      )}
    </Loaded>
  );
}

function Relatives({ lineage }: { lineage: Lineage }) {
  const { query, href } = useQueryState();
  const isDiagram = query.view === 'diagram';
  const [typed, setTyped] = useState('');
  const search = useDeferredValue(typed.trim());
  return (
    <>
      <div className="row">
        <b>{counted(lineage.nodes.length - 1, 'relative')}</b>
        <nav className="chips grow" aria-label="Forms of the lineage">
          <Link href={href({ view: undefined })} aria-current={!isDiagram} replace>
            By table
          </Link>
          <Link href={href({ view: 'diagram' })} aria-current={isDiagram} replace>
            Diagram
          </Link>
        </nav>
        {!isDiagram && <SearchBox label="Search the lineage" value={typed} onChange={setTyped} />}
      </div>
      {isDiagram ? (
        <LineageGraph lineage={lineage} />
      ) : (
        <div className="relatives">
          <Side lineage={lineage} side="sources" search={search} />
          <Side lineage={lineage} side="dependents" search={search} />
        </div>
      )}
    </>
  );
}

function Side({ lineage, side, search }: { lineage: Lineage; side: LineageSide; search: string }) {
  const all = useMemo(() => relativesOf(lineage, side), [lineage, side]);
  const holds = wordMatcher(search);
  const found = all.filter(({ object }) => holds(object.name));
  const layers = groupRelatives(found);
  const startsOpen = found.length <= FEW;
  return (
    <section className="stack" aria-label={SIDE_TITLES[side]}>
      <h2>
        {SIDE_TITLES[side]}{' '}
        <span className="badge">
          {found.length < all.length && `${withCommas(found.length)} of `}
          {withCommas(all.length)}
        </span>
      </h2>
      {layers.length === 0 && <p className="muted">{all.length > 0 ? 'Nothing matches.' : 'Nothing.'}</p>}
      {layers.map((each) => (
        <LayerBox
          key={`${each.layer} ${startsOpen}`}
          of={each}
          side={side}
          first={startsOpen ? FEW : Math.max(3, Math.floor(FIRST_TABLES / layers.length))}
          startsOpen={startsOpen}
        />
      ))}
    </section>
  );
}

interface LayerProps {
  of: RelativeLayer;
  side: LineageSide;
  first: number;
  startsOpen: boolean;
}

function LayerBox({ of: { layer, size, groups }, side, first, startsOpen }: LayerProps) {
  const tables = groups.filter(({ table }) => table).length;
  return (
    <div className="box">
      <header className="row">
        <h3 className="grow">
          <span className={`mark ${layer}`} />
          {capitalized(layer)}
        </h3>
        <span className="muted">
          {counted(size, 'object')}
          {tables > 1 && tables === groups.length && ` in ${counted(tables, 'table')}`}
        </span>
      </header>
      <ShowMore of={groups} first={first}>
        {(group) => (
          <Group
            key={group.table?.id ?? group.relatives[0].object.type}
            group={group}
            side={side}
            startsOpen={startsOpen}
          />
        )}
      </ShowMore>
    </div>
  );
}

function Group({ group, side, startsOpen }: { group: RelativeGroup; side: LineageSide; startsOpen: boolean }) {
  const { own, path } = splitName(group.table?.name ?? '');
  const summary = group.table ? (
    <span title={group.table.name}>
      <b>{own}</b> <span className="muted place">{path}</span> <span className="tally">{groupText(group)}</span>
    </span>
  ) : (
    <span>{groupText(group)}</span>
  );
  return (
    <Disclosure summary={summary} startsOpen={startsOpen}>
      <List className="lines" of={group.relatives} first={FIRST_RELATIVES}>
        {(relative) => <RelativeLine key={relative.object.id} relative={relative} side={side} />}
      </List>
    </Disclosure>
  );
}

function RelativeLine({ relative: { object, through, label }, side }: { relative: Relative; side: LineageSide }) {
  const { href } = useQueryState();
  const { own, path } = splitName(object.name);
  const elsewhere =
    through?.table && through.table.id !== object.table?.id ? `${splitName(through.table.name).own} › ` : '';
  const way = through ? `, ${side === 'sources' ? 'for' : 'through'} ${elsewhere}${splitName(through.name).own}` : '';
  return (
    <li>
      <Link className="in-text" href={href({ object: object.id })} title={`${typeLabel(object.type)} ${object.name}`}>
        {own}
      </Link>{' '}
      <span className="muted">
        {!object.table && path && `in ${path} `}({label}
        {way})
      </span>
    </li>
  );
}
