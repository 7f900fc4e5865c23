import { Link } from 'wouter';
import { counted } from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { useQueryState, useTitle, wholeNumber } from '../../app/urls.ts';
import { ObjectName } from '../../parts/changes/names.tsx';
import { VersionField } from '../../parts/versions/version-fields.tsx';
import { Form, useDebounced } from '../../parts/widgets/form.tsx';
import { QuerySearchBox } from '../../parts/widgets/search-box.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';
import { ObjectPanel } from './object.tsx';
import type { MasterVersion } from './props.ts';
import { Tree } from './tree.tsx';

const MOST_FOUND = 200;

export function Model({ master, head }: { master: string; head: number }) {
  useTitle(`Model of ${master}`);
  const { query, go } = useQueryState();
  const where = { master, at: wholeNumber(query.at) ?? head };
  const text = useDebounced(query.search?.trim() ?? '');
  const selected = useAnswer(
    'getObject',
    { ...where, object: query.object ?? '' },
    { enabled: Boolean(query.object), keep: true },
  );
  return (
    <div className="explorer">
      <aside className="box">
        <header className="stack">
          <QuerySearchBox name="search" label="Search the model" />
          <Form className="row" onSubmit={({ at }) => go({ at: Number(at) === head ? undefined : at })}>
            <VersionField label="Version" name="at" value={where.at} />
            <button type="submit">Show</button>
            <span className={`badge ${where.at === head ? 'success' : 'warning'}`}>
              {where.at === head ? 'newest' : `newest: ${head}`}
            </span>
          </Form>
        </header>
        {text ? (
          <SearchResults where={where} text={text} />
        ) : (
          <Tree where={where} selected={query.object ? selected.data : undefined} />
        )}
      </aside>
      <div className="stack">
        {query.object ? (
          <Loaded answer={selected}>{(details) => <ObjectPanel where={where} details={details} />}</Loaded>
        ) : (
          <Empty title="Choose an object">
            See what it is, who changed it, what it comes from, and what would break without it.
          </Empty>
        )}
      </div>
    </div>
  );
}

function SearchResults({ where, text }: { where: MasterVersion; text: string }) {
  const { query, href } = useQueryState();
  return (
    <Loaded answer={useAnswer('search', { ...where, text, limit: MOST_FOUND }, { keep: true })}>
      {({ objects, total }) => (
        <nav className="found" aria-label="Found objects">
          <p className="muted" role="status">
            {total > objects.length ? `The first ${objects.length} of ` : ''}
            {counted(total, 'object')}
          </p>
          {objects.map((object) => (
            <Link
              key={object.id}
              href={href({ object: object.id, page: undefined })}
              aria-current={object.id === query.object}
            >
              <ObjectName object={object} />
            </Link>
          ))}
        </nav>
      )}
    </Loaded>
  );
}
