import { lazy, Suspense } from 'react';
import { Link } from 'wouter';
import { typeLabel } from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { useCatalog } from '../../app/catalog.ts';
import { useQueryState } from '../../app/urls.ts';
import { capitalized, LayerMark, splitName } from '../../parts/changes/names.tsx';
import { ShowMore } from '../../parts/widgets/lists.tsx';
import { Empty } from '../../parts/widgets/states.tsx';
import { Analyses } from './analyses.tsx';
import { AspectTable } from './aspects.tsx';
import { Blame, LastChanged } from './blame.tsx';
import { LineageView } from './lineage.tsx';
import type { ObjectProps } from './props.ts';

const Star = lazy(async () => ({ default: (await import('./star.tsx')).Star }));

export function ObjectPanel({ where, details }: ObjectProps) {
  const { object, ancestors, star } = details;
  const { query, href } = useQueryState();
  const catalog = useCatalog(where.master);
  const tabs = {
    details: Details,
    history: Blame,
    lineage: LineageView,
    ...(catalog && { analyses: Analyses }),
    ...(star.length > 0 && { star: Star }),
  };
  const [current, View = Details] = Object.entries(tabs).find(([name]) => name === query.tab) ?? ['details'];
  return (
    <>
      <div>
        <nav className="breadcrumbs muted" aria-label="Above this object">
          <span>{capitalized(details.layer)}</span>
          {ancestors.map(({ id, label }) => (
            <Link key={id} href={href({ object: id, page: undefined })}>
              {label}
            </Link>
          ))}
        </nav>
        <h1>
          <LayerMark type={object.type} />
          {splitName(object.name).own} <span className="muted">{typeLabel(object.type)}</span>
        </h1>
      </div>
      <nav className="tabs" aria-label="Views of this object">
        {Object.keys(tabs).map((tab) => (
          <Link key={tab} href={href({ tab, page: undefined })} aria-current={tab === current ? 'page' : undefined}>
            {capitalized(tab)}
          </Link>
        ))}
      </nav>
      <Suspense fallback={<p className="loading">Loading…</p>}>
        <View key={object.id} where={where} details={details} />
      </Suspense>
    </>
  );
}

function Details({ where, details }: ObjectProps) {
  const { aspects = [], properties } = details;
  if (aspects.length + properties.length === 0) return <Empty title="It has no properties of its own" />;
  return (
    <>
      {aspects.map((aspect) => (
        <AspectTable key={aspect.topic} aspect={aspect} />
      ))}
      {properties.length > 0 && <Properties where={where} details={details} />}
    </>
  );
}

function Properties({ where, details: { object, properties } }: ObjectProps) {
  const blame = useAnswer('blame', { ...where, object: object.id }).data;
  return (
    <section className="box aspect" aria-label="Properties">
      <header>
        <h2>Properties</h2>
      </header>
      <ShowMore of={properties} first={25}>
        {(row) => (
          <div key={`${row.property} ${row.entry} ${row.subject}`} className="property blamed">
            <div>
              {capitalized(row.label)} {row.entry && <span className="muted">{row.entry}</span>}
            </div>
            <div className="value">{row.value}</div>
            {blame && <LastChanged master={where.master} blame={blame} property={row} />}
          </div>
        )}
      </ShowMore>
    </section>
  );
}
