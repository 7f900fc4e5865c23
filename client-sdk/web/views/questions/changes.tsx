import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import {
  CHANGE_COLUMNS,
  type Change,
  changeRows,
  counted,
  firstLine,
  groupBy,
  type Input,
  type Output,
  unique,
  withCommas,
} from '../../../browser.ts';
import { client, useAnswer } from '../../app/api.ts';
import { to, useQueryState, wholeNumber } from '../../app/places.ts';
import { Changes } from '../../parts/changes.tsx';
import { Form } from '../../parts/form.tsx';
import { partsOf } from '../../parts/names.tsx';
import { Some } from '../../parts/paging.tsx';
import { Empty, Loaded } from '../../parts/states.tsx';
import { momentOf, timesOf } from '../../parts/time.tsx';
import { InShort, Question } from './question.tsx';

type Versions = Output<'listChanges'>['versions'];

const MOST_NAMED = 3;

/** Totals and the file must be of the whole answer, so every page of it is fetched. */
async function allChanges(question: Input<'listChanges'>, signal: AbortSignal): Promise<Versions> {
  const found: Versions = [];
  for (let page = 1; ; page++) {
    signal.throwIfAborted();
    const { versions, more } = await client.call('listChanges', { ...question, page });
    found.push(...versions);
    if (!more) return found;
  }
}

export function WhatChanged({ master, branch, head }: { master: string; branch: string; head: number }) {
  const { query, href } = useQueryState();
  const { project, subjectArea, author } = query;
  const question = { master, at: head, project, subjectArea, author, ...timesOf(query) };
  const answer = useQuery({
    queryKey: ['listChanges', question],
    queryFn: ({ signal }) => allChanges(question, signal),
  });
  return (
    <Question master={master} title="What changed?">
      <Filter master={master} branch={branch} head={head} />
      <Loaded answer={answer}>
        {(versions) =>
          versions.length > 0 ? (
            <Answer master={master} versions={versions} />
          ) : (
            <Empty title="Nothing changed">
              {(query.since || query.until) && <Link href={href({ since: '', until: '' })}>Look at all dates</Link>}
            </Empty>
          )
        }
      </Loaded>
    </Question>
  );
}

function Filter({ master, branch, head }: { master: string; branch: string; head: number }) {
  const [{ query, go }, projects] = [useQueryState(), useAnswer('listProjects', { master, branch })];
  const nodes = useAnswer('listNodes', { master, at: head, layer: 'presentation' }).data?.nodes ?? [];
  const areas = [
    ['project', 'Projects', projects.data?.projects.map(({ name }) => name) ?? []],
    [
      'subjectArea',
      'Subject areas',
      nodes.filter(({ type }) => type === 'PresentationCatalog').map(({ name }) => partsOf(name).own),
    ],
  ] as const;
  const chosen = areas.flatMap(([kind]) => (query[kind] ? `${kind}:${query[kind]}` : []))[0] ?? '';
  const ask = ({ area = '', author, since, until }: typeof query) => {
    const [, kind = 'project', name] = /^(\w+):(.*)$/s.exec(area) ?? [];
    go({ project: '', subjectArea: '', [kind]: name, author: author?.trim(), since, until, version: '', page: '' });
  };
  return (
    <Form key={[query.author, query.since, query.until].join()} label="Filter" className="row fields" onSubmit={ask}>
      <label className="grow">
        In
        <select name="area" value={chosen} onChange={({ target }) => target.form?.requestSubmit()}>
          <option value="">The whole master</option>
          {areas.map(([kind, label, names]) => (
            <optgroup key={kind} label={label}>
              {unique([...names, query[kind]]).map(
                (name) =>
                  name && (
                    <option key={name} value={`${kind}:${name}`}>
                      {name}
                    </option>
                  ),
              )}
            </optgroup>
          ))}
        </select>
      </label>
      <label>
        By
        <input name="author" type="search" placeholder="anyone" defaultValue={query.author} />
      </label>
      <label>
        From
        <input name="since" type="date" defaultValue={query.since} />
      </label>
      <label>
        To
        <input name="until" type="date" defaultValue={query.until} />
      </label>
      <button type="submit">Show</button>
    </Form>
  );
}

function objectCount(versions: Versions): string {
  return counted(new Set(versions.flatMap(({ changes }) => changes.map(({ object }) => object.id))).size, 'object');
}

function Answer({ master, versions }: { master: string; versions: Versions }) {
  const { query, href } = useQueryState();
  const sheet = () => [
    ['version', 'time', 'author', 'message', ...CHANGE_COLUMNS],
    ...versions.flatMap(({ version, time, author, message, changes }) =>
      changeRows(changes).map((row) => [version, time, author, message, ...row]),
    ),
  ];
  return (
    <>
      <InShort
        file={[master, 'changes', query.project ?? query.subjectArea, query.author, query.since, query.until]}
        sheet={sheet}
      >
        <b>{objectCount(versions)}</b> changed in {counted(versions.length, 'version')}.
      </InShort>
      <ul className="row" aria-label="Authors">
        {[...groupBy(versions, ({ author }) => author)].map(([author, own]) => (
          <li key={author}>
            <Link className="button" href={href({ author })}>
              {author}{' '}
              <span className="muted">
                {objectCount(own)} in {counted(own.length, 'version')}
              </span>
            </Link>
          </li>
        ))}
      </ul>
      <div className="box">
        <Some of={versions} first={50}>
          {(shown) => (
            <ul className="list" aria-label="Versions">
              {shown.map((version) => (
                <ChangedIn key={version.version} master={master} {...version} />
              ))}
            </ul>
          )}
        </Some>
      </div>
    </>
  );
}

/** One version is open at a time, since the filter of its changes is in the URL. */
function ChangedIn({ master, version, author, time, message, changes }: Versions[number] & { master: string }) {
  const { query, go } = useQueryState();
  const isOpen = wholeNumber(query.version) === version;
  return (
    <li className="stack">
      <div className="row unbroken">
        <div className="grow">
          <Link className="title" href={to.version(master, version)}>
            {firstLine(message)}
          </Link>
          <span className="byline muted">
            {author} · {momentOf(time)} · {namesOf(changes)}
          </span>
        </div>
        <button
          type="button"
          aria-expanded={isOpen}
          onClick={() => go({ version: isOpen ? '' : version, page: '' }, true)}
        >
          {isOpen ? 'Hide' : 'Show'} {counted(changes.length, 'change')}
        </button>
        <span className="number">v{version}</span>
      </div>
      {isOpen && <Changes changes={changes} between={{ master, before: undefined, after: version }} />}
    </li>
  );
}

function namesOf(changes: Change[]): string {
  const names = unique(changes.filter(({ withParent }) => !withParent).map(({ object }) => partsOf(object.name).own));
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${withCommas(more)} more` : '');
}
