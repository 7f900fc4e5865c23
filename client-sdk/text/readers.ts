/** Who can read a column's data, for the terminal, the page and a spreadsheet. */
import { groupBy, type NonEmpty, typeInWords } from '../../merge-engine/basics.ts';
import type { Access, ColumnReaders, Way } from '../../merge-engine/index.ts';
import type { CsvCell } from './csv.ts';
import { principalsText, principalText } from './gains.ts';
import { counted, indented, lines, named, namedInline, paragraphs, table } from './layout.ts';

export const ROLES_FROM_OUTSIDE =
  'This is what the repository says. Roles that are given outside it, as in WebLogic, are not known here.';

/** The caveat for ways by formula, which the text and the CSV both give. */
const ACROSS_TABLES = 'A row filter on the table that a formula reads may apply too.';

const HOW: Record<Way['how'], string> = {
  itself: 'shows it',
  mapping: 'mapped to its data',
  formula: 'worked out from it',
};

/** Ways whose readers are the same, and for the same reasons. */
export interface WayGroup {
  ways: Way[];
  readers: Way['readers'];
}

export function wayGroupsOf({ ways }: ColumnReaders): WayGroup[] {
  return [...groupBy(ways, ({ readers }) => JSON.stringify(readers)).values()].map((alike) => ({
    ways: alike,
    readers: alike[0].readers,
  }));
}

export function howText({ how, shows }: Way): string {
  return how === 'itself' ? HOW[how] : `${HOW[how]}, as ${shows.name}`;
}

export function readsText({ access, restrictions }: Access): 'no' | 'some rows' | 'yes' {
  return access === 'none' ? 'no' : restrictions.length > 0 ? 'some rows' : 'yes';
}

export function restrictionText({ on, who, filter }: Access['restrictions'][number]): string {
  const where = `${who.name} on ${typeInWords(on.type)} ${on.name}`;
  return filter === undefined ? `Denied to ${where}` : `Filtered for ${where}: ${filter}`;
}

export function waysSummary({ ways }: ColumnReaders): string {
  return ways.length > 0
    ? `${counted(ways.length, 'presentation column has', 'presentation columns have')} its data.`
    : 'No presentation column has its data.';
}

/** One sentence for each database: who can send SQL straight to it, and another for who may be able to. */
export function directTexts({ direct }: ColumnReaders): string[] {
  return [...groupBy(direct, ({ database, isCertain }) => `${database.id} ${isCertain}`).values()].map(directText);
}

function directText(alike: NonEmpty<ColumnReaders['direct'][number]>): string {
  const [{ database, isCertain }] = alike;
  const who = principalsText(alike.map((each) => each.who));
  const past = `send SQL straight to ${namedInline(database)}, past every permission and row filter`;
  return `${who} ${isCertain ? `can ${past}` : `may be able to ${past}, if its options allow that`}.`;
}

/** What the answer cannot know. */
export function caveatsOf({ ways }: ColumnReaders): string {
  return ways.some(({ how }) => how === 'formula') ? `${ROLES_FROM_OUTSIDE} ${ACROSS_TABLES}` : ROLES_FROM_OUTSIDE;
}

export const READER_COLUMNS = ['Who', 'Can read', 'Why'];

export function readersText(readers: ColumnReaders): string {
  const groupText = ({ ways, readers }: WayGroup) => {
    const rows = readers.map((each) => [
      principalText(each.who),
      readsText(each),
      lines(each.restrictions.map(restrictionText)),
    ]);
    return lines(
      ways.map((way) => `${way.column.name}  (${howText(way)})`),
      indented(table([READER_COLUMNS, ...rows])),
    );
  };
  return paragraphs(
    lines(named(readers.object), waysSummary(readers)),
    wayGroupsOf(readers).map(groupText),
    lines(directTexts(readers)),
    caveatsOf(readers),
  );
}

/** The CSV rows: one for each reader of each way, and one for each who can send SQL straight to a database. */
export function readerRows({ object, ways, direct }: ColumnReaders): CsvCell[][] {
  return [
    ['data', 'way', 'how', 'logical column', 'who', 'can read', 'reason'],
    ...ways.flatMap(({ column, how, shows, readers }) =>
      readers.map((each) => [
        object.name,
        column.name,
        HOW[how],
        shows.name,
        principalText(each.who),
        readsText(each),
        lines(each.restrictions.map(restrictionText), how === 'formula' && each.access !== 'none' && ACROSS_TABLES),
      ]),
    ),
    ...direct.map((each) => [
      object.name,
      each.database.name,
      'direct request',
      '',
      principalText(each.who),
      each.isCertain ? 'yes' : 'perhaps',
      directText([each]),
    ]),
  ];
}
