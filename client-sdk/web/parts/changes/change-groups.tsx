import { createContext, type ReactNode, useContext, useState } from 'react';
import {
  type Change,
  type ChangeGroup,
  changesIn,
  commonParentOf,
  contentsText,
  isAddedOrDeleted,
  type ObjectGroup,
  type PropertyChange,
  revealedChange,
  type SimilarGroup,
  sharedValues,
  similarText,
  unique,
} from '../../../browser.ts';
import { ShowMore } from '../widgets/lists.tsx';
import { WordDiff } from '../widgets/word-diff.tsx';
import { capitalized, LayerMark, ObjectName, splitName } from './names.tsx';

/** The versions that objects' names link to: `before` if deleted, or else `after`. Without one, a name is no link. */
export interface ComparedVersions {
  master: string;
  before?: number | undefined;
  after?: number | undefined;
}

/** What a view adds to a list of changes, such as comments. */
export interface Annotations {
  /** Renders what goes beneath a changed object. */
  beneath?: ((change: Change) => ReactNode) | undefined;
  /** Renders what goes at the end of a changed object's line. */
  beside?: ((change: Change) => ReactNode) | undefined;
  /** The ids of objects that no group and no "Show more" hides. */
  pinned?: ReadonlySet<string> | undefined;
}

export const AnnotationsContext = createContext<Annotations>({});

function useHoldsPinned(): (group: ChangeGroup) => boolean {
  const { pinned } = useContext(AnnotationsContext);
  return (group) => pinned !== undefined && changesIn(group).some(({ object }) => pinned.has(object.id));
}

const TONES = { added: 'success', deleted: 'danger', changed: 'warning', renamed: 'info', moved: 'info' };
const FIRST_NESTED = 20;
const FIRST_VALUES = 8;
const FIRST_NAMES = 3;

interface ChangeGroupListProps {
  groups: ChangeGroup[];
  between: ComparedVersions;
  first: number;
  /** Whether the values of added and deleted objects start expanded, as those of edited ones do. */
  showsAllValues?: boolean;
}

export function ChangeGroupList({ groups, between, first, showsAllValues = false }: ChangeGroupListProps) {
  return (
    <ShowMore of={groups} first={first} always={useHoldsPinned()}>
      {(group) =>
        group.kind === 'similar' ? (
          <SimilarRow key={`like ${group.members[0].change.object.id}`} group={group} between={between} />
        ) : (
          <ObjectRow key={group.change.object.id} group={group} between={between} showsAllValues={showsAllValues} />
        )
      }
    </ShowMore>
  );
}

interface RowProps<Group> {
  group: Group;
  between: ComparedVersions;
}

function ObjectRow({ group, between, showsAllValues }: RowProps<ObjectGroup> & { showsAllValues: boolean }) {
  const { change, parts, contents } = group;
  const { kind, object } = change;
  const at = kind === 'deleted' ? between.before : between.after;
  const values = [change, ...parts].flatMap(({ properties }) => properties);
  const { beneath, beside, pinned } = useContext(AnnotationsContext);
  const isPinned = (each: Change) => pinned?.has(each.object.id) === true;
  const [chosen, setOpen] = useState<boolean>();
  const isOpen =
    chosen ??
    (!isAddedOrDeleted(change) || (contents.length === 0 && (showsAllValues || [change, ...parts].some(isPinned))));
  const canOpen = values.length + contents.length > 0;
  return (
    <article className="change-group">
      <RowHeader
        kind={kind}
        what={splitName(object.name).own}
        isOpen={isOpen}
        onToggle={canOpen ? setOpen : undefined}
        end={beside?.(change)}
      >
        <ObjectName object={object} link={at ? { master: between.master, at } : undefined} />
        <ContentsCount group={group} />
      </RowHeader>
      {isOpen && <Values values={values} />}
      {beneath &&
        [change, ...parts.filter(isPinned)].map((each) => (
          <div key={each.object.id} className="beneath">
            {beneath(each)}
          </div>
        ))}
      <Nested groups={contents} between={between} isOpen={isOpen} />
    </article>
  );
}

function SimilarRow({ group, between }: RowProps<SimilarGroup>) {
  const { members, labels } = group;
  const { kind, object } = members[0].change;
  const [isOpen, setOpen] = useState(false);
  const { own, path } = splitName(commonParentOf(group));
  const names = unique(members.map(({ change }) => splitName(change.object.name).own));
  return (
    <article className="change-group">
      <RowHeader kind={kind} what={similarText(group)} isOpen={isOpen} onToggle={setOpen}>
        <LayerMark type={object.type} />
        <b>{similarText(group)}</b>
        {labels.length > 0 && `: ${labels.join(', ')}`}{' '}
        <span className="muted aside">
          {own && `in ${path && `${path} › `}${own} · `}
          {names.slice(0, FIRST_NAMES).join(', ')}
          {names.length > FIRST_NAMES && ', …'}
        </span>
        <ContentsCount group={group} />
      </RowHeader>
      {!isOpen && members.length > 1 && <Values values={sharedValues(group)} />}
      <Nested groups={members} between={between} isOpen={isOpen} />
    </article>
  );
}

interface LineProps {
  kind: Change['kind'];
  what: string;
  isOpen: boolean;
  onToggle: ((isOpen: boolean) => void) | undefined;
  end?: ReactNode;
  children: ReactNode;
}

/** The header of a change group. Its toggle button covers the whole line, behind the link. */
function RowHeader({ kind, what, isOpen, onToggle, end, children }: LineProps) {
  return (
    <header>
      {onToggle && (
        <button
          type="button"
          aria-label={`Details of ${what}`}
          aria-expanded={isOpen}
          onClick={() => onToggle(!isOpen)}
        />
      )}
      <span className={`badge kind ${TONES[kind]}`}>{kind}</span>
      <span className="grow">{children}</span>
      {end && <span className="beside">{end}</span>}
    </header>
  );
}

function ContentsCount({ group }: { group: ChangeGroup }) {
  const text = contentsText(group);
  return text && <span className="inside-count"> {text}</span>;
}

function Nested({ groups, between, isOpen }: { groups: ChangeGroup[]; between: ComparedVersions; isOpen: boolean }) {
  const holdsPinned = useHoldsPinned();
  const shown = isOpen ? groups : groups.filter(holdsPinned);
  if (shown.length === 0) return null;
  return (
    <div className="inside">
      <ChangeGroupList groups={shown} between={between} first={FIRST_NESTED} />
    </div>
  );
}

function Values({ values }: { values: PropertyChange[] }) {
  if (values.length === 0) return null;
  return (
    <div className="values">
      <ShowMore of={values} first={FIRST_VALUES}>
        {(row, index) => <PropertyRow key={index} {...row} />}
      </ShowMore>
    </div>
  );
}

function PropertyRow(change: PropertyChange) {
  const { label, entry, before, after } = revealedChange(change);
  const line = (show: 'before' | 'after', value: string | null) =>
    value !== null && (
      <div className={`value ${show}`}>
        <span className="visually-hidden">{show === 'before' ? 'Was: ' : 'Now: '}</span>
        {before !== null && after !== null ? <WordDiff before={before} after={after} show={show} /> : value}
      </div>
    );
  return (
    <div className="property">
      <div>
        {capitalized(label)}{' '}
        {entry && (
          <span className="muted" title={entry}>
            {splitName(entry).own}
          </span>
        )}
      </div>
      <div>
        {line('before', before)}
        {line('after', after)}
      </div>
    </div>
  );
}
