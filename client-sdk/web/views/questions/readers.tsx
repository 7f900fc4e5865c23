import { Link } from 'wouter';
import {
  caveatsOf,
  directTexts,
  howText,
  type Output,
  principalText,
  READER_COLUMNS,
  readerRows,
  readsText,
  restrictionText,
  typeLabel,
  type WayGroup,
  wayGroupsOf,
  waysSummary,
} from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { useQueryState } from '../../app/urls.ts';
import { capitalized, ObjectName, splitName } from '../../parts/changes/names.tsx';
import { List, ShowMore, Table } from '../../parts/widgets/lists.tsx';
import { NoticeView } from '../../parts/widgets/sentences.tsx';
import { Loaded } from '../../parts/widgets/states.tsx';
import { ColumnSearch } from './column-search.tsx';
import { AnswerSummary, Question } from './question.tsx';

const TYPES = ['PhysicalColumn', 'CubeColumn', 'LogicalColumn', 'PresentationColumn'] as const;
const TONES = { no: 'danger', 'some rows': 'warning', yes: 'success' };

export function WhoReadsColumn({ master, head }: { master: string; head: number }) {
  const { query, href } = useQueryState();
  const type = TYPES.find((each) => each === query.type) ?? TYPES[0];
  return (
    <Question master={master} title="Who can read a column?">
      <nav className="chips" aria-label="Kinds of column">
        {TYPES.map((each) => (
          <Link key={each} href={href({ type: each, column: '' })} aria-current={each === type} replace>
            {typeLabel(each)}
          </Link>
        ))}
      </nav>
      <ColumnSearch master={master} at={head} type={type} invitation="See who can read its data, by every way to it.">
        {(column) => <Readers master={master} at={head} object={column} />}
      </ColumnSearch>
    </Question>
  );
}

function Readers(question: { master: string; at: number; object: string }) {
  return (
    <Loaded answer={useAnswer('listReaders', question)}>
      {(readers) => <Answer master={question.master} readers={readers} />}
    </Loaded>
  );
}

function Answer({ master, readers }: { master: string; readers: Output<'listReaders'> }) {
  const { object } = readers;
  return (
    <>
      <p>
        <ObjectName object={object} link={{ master }} />
      </p>
      <AnswerSummary file={[master, 'readers', splitName(object.name).own]} sheet={() => readerRows(readers)}>
        {waysSummary(readers)}
      </AnswerSummary>
      <ShowMore of={wayGroupsOf(readers)} first={20}>
        {(group) => <Ways key={group.ways[0]?.column.id} master={master} {...group} />}
      </ShowMore>
      <NoticeView
        of={{ tone: 'warning', title: 'Direct requests', items: directTexts(readers).map((text) => [text]) }}
      />
      <p className="muted">{caveatsOf(readers)}</p>
    </>
  );
}

function Ways({ master, ways, readers }: WayGroup & { master: string }) {
  return (
    <section className="stack">
      <List className="lines" of={ways} first={10}>
        {(way) => (
          <li key={way.column.id}>
            <ObjectName object={way.column} link={{ master }} />
            <span className="reason muted">{capitalized(howText(way))}</span>
          </li>
        )}
      </List>
      <Table label={`Readers of ${ways[0]?.column.name}`} columns={READER_COLUMNS} of={readers} first={20}>
        {(reader) => (
          <tr key={reader.who.id}>
            <td>{principalText(reader.who)}</td>
            <td>
              <span className={`badge ${TONES[readsText(reader)]}`}>{readsText(reader)}</span>
            </td>
            <td className="text">{reader.restrictions.map(restrictionText).join('\n')}</td>
          </tr>
        )}
      </Table>
    </section>
  );
}
