import { useMemo } from 'react';
import { Link } from 'wouter';
import {
  type CsvCell,
  counted,
  groupBy,
  type Output,
  ROLES_FROM_OUTSIDE,
  restrictionText,
  typeLabel,
  withCommas,
} from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { to, useQueryState } from '../../app/urls.ts';
import { LayerMark, splitName } from '../../parts/changes/names.tsx';
import { Disclosure } from '../../parts/widgets/disclosure.tsx';
import { Field, Options, useDebounced } from '../../parts/widgets/form.tsx';
import { ShowMore } from '../../parts/widgets/lists.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';
import { AnswerSummary, Question } from './question.tsx';

type Readable = Output<'listReadable'>;
type ReadableObject = Readable['objects'][number];
type Selection = [label: string, fits: (entry: ReadableObject) => boolean];

/** An object with all that is in it. `columns` are those at any depth. */
interface Subtree {
  entry: ReadableObject;
  below: Subtree[];
  columns: ReadableObject[];
}

const PRINCIPALS = { Group: 'Roles', User: 'Users' };
const EVERYTHING: Selection = ['Everything', () => true];
const SHOWN: Record<string, Selection> = {
  all: EVERYTHING,
  readable: ['What can be read', ({ access }) => access !== 'none'],
  denied: ['What cannot be read', ({ access }) => access === 'none'],
  filtered: ['What has a row filter', isFiltered],
};

function isFiltered({ access, restrictions }: ReadableObject): boolean {
  return access !== 'none' && restrictions.length > 0;
}

export function WhoCanRead({ master, head }: { master: string; head: number }) {
  const { query, go } = useQueryState();
  const principals = useAnswer('listNodes', { master, at: head, layer: 'security' }).data?.nodes ?? [];
  const answer = useAnswer('listReadable', { master, at: head, who: query.who });
  // A link may give a name, and the options are ids.
  const chosen = query.who ? (answer.data?.who.id ?? query.who) : '';
  return (
    <Question master={master} title="What can a role read?">
      <div className="row fields">
        <label className="grow">
          Role or user of the model
          <select value={chosen} onChange={({ target }) => go({ who: target.value })}>
            <option value="">Anyone without a permission of their own</option>
            {Object.entries(PRINCIPALS).map(([type, label]) => (
              <optgroup key={type} label={label}>
                <Options
                  of={principals.filter((node) => node.type === type).map(({ id, name }) => [id, splitName(name).own])}
                />
              </optgroup>
            ))}
          </select>
        </label>
        <label>
          Show
          <select value={query.show ?? 'all'} onChange={({ target }) => go({ show: target.value }, true)}>
            <Options of={Object.entries(SHOWN).map(([value, [label]]) => [value, label])} />
          </select>
        </label>
        <Field
          label="Name"
          type="search"
          value={query.name ?? ''}
          onChange={({ target }) => go({ name: target.value }, true)}
        />
      </div>
      <Loaded answer={answer}>{(readable) => <Answer master={master} readable={readable} />}</Loaded>
    </Question>
  );
}

function Answer({ master, readable }: { master: string; readable: Readable }) {
  const { query } = useQueryState();
  const { who, roles, objects } = readable;
  const areas = useMemo(() => subtreesOf(objects), [objects]);
  const wanted = useDebounced(normalizeName(query.name ?? ''));
  const [show, [, isShown]] = Object.entries(SHOWN).find(([value]) => value === query.show) ?? ['all', EVERYTHING];
  const fits = (entry: ReadableObject) => isShown(entry) && normalizeName(entry.object.name).includes(wanted);
  const shown = pruneSubtrees(areas, fits);
  const columns = areas.flatMap((area) => area.columns);
  const [open, filtered] = [columns.filter(({ access }) => access !== 'none'), columns.filter(isFiltered)];
  return (
    <>
      <AnswerSummary
        file={[master, 'access', splitName(who.name).own, show === 'all' ? undefined : show, wanted]}
        sheet={() => sheetOf(who, objects.filter(fits))}
      >
        <b>{query.who ? splitName(who.name).own : 'Anyone without a permission of their own'}</b> can read{' '}
        {withCommas(open.length)} of {counted(columns.length, 'column')}
        {filtered.length > 0 && `, ${withCommas(filtered.length)} of them through a row filter`}.
        {roles.length > 0 &&
          ` That counts the permissions of ${roles.map(({ name }) => splitName(name).own).join(', ')}.`}
      </AnswerSummary>
      {shown.length === 0 ? (
        <Empty title={areas.length === 0 ? 'The master has no subject area' : 'No object matches'} />
      ) : (
        <div className="box access">
          <Subtrees key={`${show} ${wanted}`} master={master} subtrees={shown} />
        </div>
      )}
      <p className="muted">{ROLES_FROM_OUTSIDE}</p>
    </>
  );
}

function normalizeName(name: string): string {
  return name.replaceAll('"', '').trim().toLowerCase();
}

function subtreesOf(objects: ReadableObject[]): Subtree[] {
  const byParent = groupBy(objects, ({ parent }) => parent);
  const subtreeOf = (entry: ReadableObject): Subtree => {
    const below = (byParent.get(entry.object.id) ?? []).map(subtreeOf);
    return {
      entry,
      below,
      columns: entry.object.type === 'PresentationColumn' ? [entry] : below.flatMap(({ columns }) => columns),
    };
  };
  return objects.filter(({ object }) => object.type === 'PresentationCatalog').map(subtreeOf);
}

/** The subtrees cut down to the objects that fit, and their containers. `columns` stays complete, for the counts. */
function pruneSubtrees(subtrees: Subtree[], fits: (entry: ReadableObject) => boolean): Subtree[] {
  return subtrees.flatMap((subtree) => {
    const below = pruneSubtrees(subtree.below, fits);
    return below.length > 0 || fits(subtree.entry) ? { ...subtree, below } : [];
  });
}

function Subtrees({ master, subtrees }: { master: string; subtrees: Subtree[] }) {
  return (
    <ShowMore of={subtrees} first={100}>
      {(subtree, index) => {
        const { entry, below } = subtree;
        const above = subtrees[index - 1]?.entry;
        return below.length > 0 ? (
          <Disclosure
            key={entry.object.id}
            startsOpen={subtrees.length === 1}
            summary={<Line subtree={subtree} above={above} />}
          >
            <Subtrees master={master} subtrees={below} />
          </Disclosure>
        ) : (
          <div key={entry.object.id} className="leaf">
            <Line subtree={subtree} above={above} master={master} />
          </div>
        );
      }}
    </ShowMore>
  );
}

/** One object's line. Given `master`, its name is a link; a container has none, since a click expands it. */
function Line({
  subtree: { entry, columns },
  above,
  master,
}: {
  subtree: Subtree;
  above: ReadableObject | undefined;
  master?: string;
}) {
  const { object, access, restrictions } = entry;
  const [denied, filtered] = [columns.filter((each) => each.access === 'none'), columns.filter(isFiltered)];
  const isContainer = object.type !== 'PresentationColumn' && columns.length > 0 && access !== 'none';
  const { own } = splitName(object.name);
  const reasons = restrictions.map(restrictionText);
  const isAsAbove = reasons.length > 0 && reasons.join() === above?.restrictions.map(restrictionText).join();
  return (
    <>
      <LayerMark type={object.type} />
      {master ? <Link href={to.model(master, { object: object.id })}>{own}</Link> : <b>{own}</b>}{' '}
      <span className="muted">{isContainer ? counted(columns.length, 'column') : typeLabel(object.type)}</span>
      {isAsAbove && <span className="muted"> · restricted as above</span>}
      <span className="verdict">
        {isContainer && denied.length > 0 && <span className="badge danger">{denied.length} denied</span>}
        {isContainer && filtered.length > 0 && <span className="badge warning">{filtered.length} filtered</span>}
        {!isContainer && isFiltered(entry) && <span className="badge warning">some rows</span>}
        <span className={`badge ${access === 'none' ? 'danger' : 'success'}`}>{ACCESS[access]}</span>
      </span>
      {!isAsAbove &&
        reasons.map((reason) => (
          <span key={reason} className="reason muted">
            {reason}
          </span>
        ))}
    </>
  );
}

const ACCESS = { none: 'no access', read: 'read', write: 'read and write' };

function sheetOf(who: Readable['who'], objects: ReadableObject[]): CsvCell[][] {
  const rows = objects.map((entry) => {
    const { object, access, restrictions } = entry;
    return [
      who.name,
      typeLabel(object.type),
      object.name,
      ACCESS[access],
      isFiltered(entry) ? 'yes' : 'no',
      restrictions.map(restrictionText).join('\n'),
    ];
  });
  return [['who', 'type', 'object', 'access', 'row filter', 'reason'], ...rows];
}
