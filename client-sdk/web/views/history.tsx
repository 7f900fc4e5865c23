import { Link } from 'wouter';
import { groupBy, type Version } from '../../browser.ts';
import { useAnswer } from '../app/api.ts';
import { to, useQueryState, useTitle } from '../app/urls.ts';
import { VersionList } from '../parts/versions/versions.tsx';
import { Field, Form } from '../parts/widgets/form.tsx';
import { Paged, usePage } from '../parts/widgets/paging.tsx';
import { Empty } from '../parts/widgets/states.tsx';
import { dayOf, timeRangeOf } from '../parts/widgets/time.tsx';

const FILTERS = [
  ['text', 'Message', 'search'],
  ['author', 'Author', 'search'],
  ['project', 'Project', 'search'],
  ['object', 'Object', 'search'],
  ['since', 'From', 'date'],
  ['until', 'To', 'date'],
] as const;

export function History({ master, branch, head }: { master: string; branch: string; head: Version }) {
  useTitle(`History of ${master}`);
  const { query, go, href } = useQueryState();
  const { text, author, project, object } = query;
  const { since, until } = timeRangeOf(query);
  const answer = useAnswer('listVersions', {
    master,
    at: branch,
    text,
    author,
    project,
    object,
    since,
    until,
    page: usePage(),
  });
  return (
    <>
      <div className="row">
        <h1 className="grow">History</h1>
        <Link className="button" href={to.compare(master, head.parents[0] ?? head.version, head.version)}>
          Compare two versions
        </Link>
      </div>
      <Form
        key={href({})}
        label="Filter"
        className="row fields"
        onSubmit={(fields) => go({ ...fields, page: undefined })}
      >
        {FILTERS.map(([name, label, type]) => (
          <Field
            key={name}
            className={type === 'date' ? '' : 'grow'}
            label={label}
            name={name}
            type={type}
            defaultValue={query[name]}
          />
        ))}
        <button type="submit">Filter</button>
        {FILTERS.some(([name]) => query[name]) && (
          <Link className="button" href={to.history(master)}>
            Clear
          </Link>
        )}
      </Form>
      <Paged answer={answer}>
        {({ versions }) => (
          <>
            {versions.length === 0 && <Empty title="No version matches">Try fewer filters.</Empty>}
            {[...groupBy(versions, ({ time }) => dayOf(time))].map(([day, own]) => (
              <section key={day} className="day">
                <h2>{day}</h2>
                <VersionList master={master} versions={own} />
              </section>
            ))}
          </>
        )}
      </Paged>
    </>
  );
}
