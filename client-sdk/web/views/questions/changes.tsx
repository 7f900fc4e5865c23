import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import {
  type AttributedChanges,
  CHANGE_COLUMNS,
  type Change,
  changeRows,
  counted,
  effectsVerdict,
  firstLine,
  groupBy,
  type Input,
  isWithoutEffect,
  unique,
  withCommas,
} from '../../../browser.ts';
import { client, useAnswer } from '../../app/api.ts';
import { to, useQueryState } from '../../app/urls.ts';
import { Changes } from '../../parts/changes/changes.tsx';
import { EffectsView } from '../../parts/changes/effects.tsx';
import { splitName } from '../../parts/changes/names.tsx';
import { ArrivalLink, type ArrivalOutcome } from '../../parts/versions/versions.tsx';
import { Field, Form, Options } from '../../parts/widgets/form.tsx';
import { List } from '../../parts/widgets/lists.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';
import { momentOf, timeRangeOf } from '../../parts/widgets/time.tsx';
import { AnswerSummary, Question } from './question.tsx';

type Versions = AttributedChanges[];

interface Found {
  versions: Versions;
  rejected: Versions;
}

const MOST_NAMED = 3;

/** Fetches every page of `listChanges`, since the totals and the CSV file must cover the whole answer. */
async function fetchAllChanges(question: Input<'listChanges'>, signal: AbortSignal): Promise<Found> {
  const found: Found = { versions: [], rejected: [] };
  for (let page = 1; ; page++) {
    signal.throwIfAborted();
    const { versions, rejected = [], more } = await client.call('listChanges', { ...question, page });
    found.versions.push(...versions);
    found.rejected.push(...rejected);
    if (!more) return found;
  }
}

export function WhatChanged({ master, branch, head }: { master: string; branch: string; head: number }) {
  const { query, href } = useQueryState();
  const { project, subjectArea, author } = query;
  const question = { master, at: head, project, subjectArea, author, ...timeRangeOf(query) };
  const answer = useQuery({
    queryKey: ['listChanges', question],
    queryFn: ({ signal }) => fetchAllChanges(question, signal),
  });
  return (
    <Question master={master} title="What changed?">
      <Filter master={master} branch={branch} head={head} />
      <Loaded answer={answer}>
        {(found) =>
          found.versions.length + found.rejected.length > 0 ? (
            <Answer master={master} {...found} />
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
      nodes.filter(({ type }) => type === 'PresentationCatalog').map(({ name }) => splitName(name).own),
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
              <Options
                of={unique([...names, query[kind]]).flatMap((name) => (name ? [[`${kind}:${name}`, name]] : []))}
              />
            </optgroup>
          ))}
        </select>
      </label>
      <Field label="By" name="author" type="search" placeholder="anyone" defaultValue={query.author} />
      <Field label="From" name="since" type="date" defaultValue={query.since} />
      <Field label="To" name="until" type="date" defaultValue={query.until} />
      <button type="submit">Show</button>
    </Form>
  );
}

function objectCount(versions: Versions): string {
  return counted(new Set(versions.flatMap(({ changes }) => changes.map(({ object }) => object.id))).size, 'object');
}

/** An entry's key. It has the arrival, since a change may reach a branch twice, and a version's changes apart. */
function keyOf({ version, broughtBy }: AttributedChanges): string {
  return broughtBy ? `${version}-${broughtBy.version}` : String(version);
}

function versionCount(versions: Versions): string {
  return counted(new Set(versions.map(({ version }) => version)).size, 'version');
}

function rowsOf(versions: Versions, outcome: 'applied' | 'rejected') {
  return versions.flatMap(({ version, time, author, message, changes, broughtBy }) => {
    const arrival = [outcome, broughtBy?.version, broughtBy?.time ?? time];
    return changeRows(changes).map((row) => [version, time, author, message, ...row, ...arrival]);
  });
}

function Answer({ master, versions, rejected }: Found & { master: string }) {
  const { query, href } = useQueryState();
  const sheet = () => [
    ['version', 'time (UTC)', 'author', 'message', ...CHANGE_COLUMNS, 'outcome', 'merge or pick', 'arrived (UTC)'],
    ...rowsOf(versions, 'applied'),
    ...rowsOf(rejected, 'rejected'),
  ];
  return (
    <>
      <AnswerSummary
        file={[master, 'changes', query.project ?? query.subjectArea, query.author, query.since, query.until]}
        sheet={sheet}
      >
        <b>{objectCount(versions)}</b> changed in {versionCount(versions)}.
      </AnswerSummary>
      <ul className="row" aria-label="Authors">
        {[...groupBy(versions, ({ author }) => author)].map(([author, own]) => (
          <li key={author}>
            <Link className="button" href={href({ author })}>
              {author}{' '}
              <span className="muted">
                {objectCount(own)} in {versionCount(own)}
              </span>
            </Link>
          </li>
        ))}
      </ul>
      <ChangeLog master={master} versions={versions} outcome="brought" />
      {rejected.length > 0 && <h2>Rejected, and so not on this branch</h2>}
      <ChangeLog master={master} versions={rejected} outcome="rejected" />
    </>
  );
}

interface LogProps {
  master: string;
  outcome: ArrivalOutcome;
}

function ChangeLog({ versions, ...props }: LogProps & { versions: Versions }) {
  if (versions.length === 0) return null;
  return (
    <div className="box">
      <List
        className="list"
        label={props.outcome === 'brought' ? 'Versions' : 'Rejected versions'}
        of={versions}
        first={50}
      >
        {(entry) => <ChangeLogRow key={keyOf(entry)} entry={entry} {...props} />}
      </List>
    </div>
  );
}

/** One version in the change log. Only one is expanded at a time, since the filter of its changes is in the URL. */
function ChangeLogRow({ master, outcome, entry }: LogProps & { entry: AttributedChanges }) {
  const { version, author, time, message, changes, broughtBy, effects } = entry;
  const { query, go } = useQueryState();
  const key = outcome === 'brought' ? keyOf(entry) : `${keyOf(entry)}-${outcome}`;
  const isOpen = query.version === key;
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
          {effects && !isWithoutEffect(effects) && <span className="byline">{effectsVerdict(effects)}</span>}
          {broughtBy && (
            <span className="byline muted">
              <ArrivalLink master={master} by={broughtBy} outcome={outcome} /> · {momentOf(broughtBy.time)}
            </span>
          )}
        </div>
        <button type="button" aria-expanded={isOpen} onClick={() => go({ version: isOpen ? '' : key, page: '' }, true)}>
          {isOpen ? 'Hide' : 'Show'} {counted(changes.length, 'change')}
        </button>
        <span className="number">v{version}</span>
      </div>
      {isOpen && effects && <EffectsView of={{ effects }} tense="done" />}
      {isOpen && <Changes changes={changes} between={{ master, after: version }} />}
    </li>
  );
}

function namesOf(changes: Change[]): string {
  const names = unique(changes.filter(({ withParent }) => !withParent).map(({ object }) => splitName(object.name).own));
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${withCommas(more)} more` : '');
}
