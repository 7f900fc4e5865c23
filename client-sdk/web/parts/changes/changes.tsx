import { useDeferredValue, useMemo } from 'react';
import { Link } from 'wouter';
import {
  CATEGORY_TITLES,
  type Change,
  counted,
  countsByLayer,
  groupBy,
  groupChanges,
  LAYERS,
  withCommas,
} from '../../../browser.ts';
import { useQueryState } from '../../app/urls.ts';
import { Options } from '../widgets/form.tsx';
import { QuerySearchBox } from '../widgets/search-box.tsx';
import { Empty } from '../widgets/states.tsx';
import { type Annotations, AnnotationsContext, ChangeGroupList, type ComparedVersions } from './change-groups.tsx';
import { capitalized } from './names.tsx';

const FIRST_GROUPS = 25;

interface ChangesProps extends Annotations {
  changes: Change[];
  between: ComparedVersions;
}

/**
 * A list of changes in groups, with counts, a filter and a search. It sends no request. The filter is in the URL's
 * `layer`, `kind` and `name`.
 */
export function Changes({ changes, between, ...annotations }: ChangesProps) {
  const { query, href, go } = useQueryState();
  const kinds = useMemo(() => [...groupBy(changes, (change) => change.kind)], [changes]);
  const layers = useMemo(() => countsByLayer(changes), [changes]);
  const layer = LAYERS.find((each) => each === query.layer);
  const [kind] = kinds.find(([each]) => each === query.kind) ?? [];
  const search = useDeferredValue(query.name);
  const sections = useMemo(() => groupChanges(changes, { layer, kind, search }), [changes, layer, kind, search]);
  if (changes.length === 0)
    return <Empty title="No differences">The two mean the same, however their files are spelled.</Empty>;
  const shown = sections.reduce((sum, { size }) => sum + size, 0);
  return (
    <>
      <div className="row">
        <b role="status">
          {shown < changes.length && `${withCommas(shown)} of `}
          {counted(changes.length, 'changed object')}
        </b>
        <nav className="chips grow" aria-label="Layers">
          {layers.map(({ layer: own, count }) => (
            <Link
              key={own}
              href={href({ layer: own === layer ? undefined : own })}
              aria-current={own === layer}
              replace
            >
              <span className={`mark ${own}`} />
              {capitalized(own)} <span className="muted">{withCommas(count)}</span>
            </Link>
          ))}
        </nav>
        <select
          aria-label="Kind of change"
          value={kind ?? ''}
          onChange={({ target }) => go({ kind: target.value }, true)}
        >
          <option value="">All kinds</option>
          <Options of={kinds.map(([own, { length }]) => [own, `${capitalized(own)} (${withCommas(length)})`])} />
        </select>
        <QuerySearchBox name="name" label="Search the changes" />
      </div>
      {sections.length === 0 && (
        <Empty title="No change matches">
          <Link href={href({ layer: undefined, kind: undefined, name: undefined })}>Show all</Link>
        </Empty>
      )}
      <AnnotationsContext value={annotations}>
        {sections.map(({ category, groups, size }) => (
          <section key={category} className="change-category" aria-label={CATEGORY_TITLES[category]}>
            <h2>
              {CATEGORY_TITLES[category]} <span className="badge">{withCommas(size)}</span>
            </h2>
            <div className="box">
              <ChangeGroupList
                groups={groups}
                between={between}
                first={FIRST_GROUPS}
                showsAllValues={category === 'answers' || category === 'access'}
              />
            </div>
          </section>
        ))}
      </AnnotationsContext>
    </>
  );
}
