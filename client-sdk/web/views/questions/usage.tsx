import {
  type CsvCell,
  counted,
  groupBy,
  type Layer,
  type Lineage,
  type ObjectRef,
  relativesOf,
  typeLabel,
  unique,
} from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { capitalized, LayerMark, namePartsOf, ObjectName, splitName } from '../../parts/changes/names.tsx';
import { UsesView } from '../../parts/changes/saved-items.tsx';
import { Disclosure } from '../../parts/widgets/disclosure.tsx';
import { List } from '../../parts/widgets/lists.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';
import { ColumnSearch } from './column-search.tsx';
import { AnswerSummary, Question } from './question.tsx';

/** A use of a column. `through` is the nearest object on the way from it, and `how` the property that names that. */
interface Use {
  object: ObjectRef;
  layer: Layer;
  how: string;
  through: ObjectRef;
}

/** The order of the layers, with what users see first. */
const ORDER: Layer[] = ['presentation', 'logical', 'physical'];

export function WhereUsed({ master, head }: { master: string; head: number }) {
  return (
    <Question master={master} title="Where is a column used?">
      <ColumnSearch
        master={master}
        at={head}
        type="PhysicalColumn"
        invitation="See all that depends on it, up to the subject areas."
      >
        {(column) => <Answer master={master} at={head} column={column} />}
      </ColumnSearch>
    </Question>
  );
}

function Answer({ master, at, column }: { master: string; at: number; column: string }) {
  return (
    <Loaded answer={useAnswer('getLineage', { master, at, object: column })}>
      {(lineage) => (
        <>
          <p>
            <ObjectName object={lineage.object} link={{ master }} />
          </p>
          <Uses master={master} column={lineage.object} uses={usesIn(lineage)} />
          {lineage.analyses && <UsesView of={lineage.analyses} />}
        </>
      )}
    </Loaded>
  );
}

function Uses({ master, column, uses }: { master: string; column: ObjectRef; uses: Use[] }) {
  if (uses.length === 0)
    return (
      <Empty title="Nothing in the model refers to it">
        SQL that is kept as text, as in an init block, is not searched.
      </Empty>
    );
  const [direct, indirect] = [
    uses.filter(({ through }) => through.id === column.id),
    uses.filter(({ through }) => through.id !== column.id),
  ];
  const areas = unique(uses.filter(({ layer }) => layer === 'presentation').map(topOf));
  return (
    <>
      <AnswerSummary file={[master, 'uses', splitName(column.name).own]} sheet={() => sheetOf(column, uses)}>
        <b>{counted(uses.length, 'object depends', 'objects depend')}</b> on it, and it reaches{' '}
        {areas.length > 0 ? counted(areas.length, 'subject area') : 'no subject area'}.
      </AnswerSummary>
      <h2>Directly</h2>
      <section className="box" aria-label="Directly">
        <UseList master={master} uses={direct} first={8} isDirect />
      </section>
      {indirect.length > 0 && (
        <>
          <h2>Through others</h2>
          <section className="box uses" aria-label="Through others">
            {[...groupBy(indirect, (use) => `${use.layer} ${topOf(use)}`)].map(([key, own]) => (
              <Disclosure key={`${column.id} ${key}`} summary={<Container uses={own} />}>
                <UseList master={master} uses={own} first={100} isDirect={false} />
              </Disclosure>
            ))}
          </section>
        </>
      )}
    </>
  );
}

/** The name of the subject area, business model or database that a use is in, or is. */
function topOf({ object, layer }: Use): string {
  return ORDER.includes(layer) ? (namePartsOf(object.name)[0] ?? '') : capitalized(layer);
}

function Container({ uses }: { uses: Use[] }) {
  const [first] = uses;
  if (!first) return null;
  return (
    <>
      <LayerMark type={first.object.type} />
      <b>{topOf(first)}</b> <span className="muted">{counted(uses.length, `${first.layer} object`)}</span>
    </>
  );
}

function UseList({ master, uses, first, isDirect }: { master: string; uses: Use[]; first: number; isDirect: boolean }) {
  return (
    <List className="lines" of={uses} first={first}>
      {({ object, how, through }) => (
        <li key={object.id}>
          <ObjectName object={object} link={{ master }} />
          <span className="reason muted">
            {capitalized(how)}
            {!isDirect && `: ${through.name}`}
          </span>
        </li>
      )}
    </List>
  );
}

/** All that depends on the object, each by its shortest way. */
function usesIn(lineage: Lineage): Use[] {
  const uses = relativesOf(lineage, 'dependents').map(
    ({ object, label, through = lineage.object }): Use => ({ object, layer: object.layer, how: label, through }),
  );
  const rank = ({ layer }: Use) => (ORDER.includes(layer) ? ORDER.indexOf(layer) : ORDER.length);
  return uses.sort((one, other) => rank(one) - rank(other) || one.object.name.localeCompare(other.object.name));
}

function sheetOf(column: ObjectRef, uses: Use[]): CsvCell[][] {
  const rows = uses.map(({ object, layer, how, through }) => [
    column.name,
    layer,
    typeLabel(object.type),
    object.name,
    through.name,
    how,
  ]);
  return [['column', 'layer', 'type', 'used by', 'through', 'how'], ...rows];
}
