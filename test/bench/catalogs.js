/** A large catalog for the copies of the sample. */
import { readRepository } from '../../dist/client-sdk.js';
import { analysis, dashboard, page, savedFilter, usingFilter, writeCatalog } from '../support/catalog.js';
import { inProject } from '../support/commands.js';

/** The items of one folder: analyses, a filter, pages of four analyses, and their dashboard. */
const [ANALYSES, PAGES] = [40, 8];
const IN_FOLDER = ANALYSES + PAGES + 2;
const COLUMNS = 8;
/** What makes an analysis as large as real ones are on average, 12 KB: its layout, which names nothing. */
const VIEWS =
  '<saw:edgeLayer type="column" columnID="c1"><saw:formatSpec wrapText="true" hAlign="left"/></saw:edgeLayer>'.repeat(
    100,
  );

/** Writes `count` items. The folders take turns at the subject areas of the copies. Returns one analysis's file. */
export function writeLargeCatalog(root, count, copies) {
  const sample = readRepository(inProject('fixtures/sample'));
  const areas = sample.ofType('PresentationCatalog').map(({ id, name }) => ({
    name,
    columns: sample
      .childrenOf(id)
      .flatMap((table) =>
        sample.childrenOf(table.id, 'PresentationColumn').map((each) => `"${table.name}"."${each.name}"`),
      ),
  }));
  for (let number = 0; number < count / IN_FOLDER; number++) {
    const [{ name, columns }, copy] = [areas[number % areas.length], Math.floor(number / areas.length) % copies];
    const [area, folder] = [copy === 0 ? name : `${name} ${copy}`, `shared/team${number}`];
    const numbers = (length) => Array.from({ length }, (_, place) => place);
    const columnsOf = (place) => numbers(COLUMNS).map((step) => columns[(number + place + step * 5) % columns.length]);
    const filter = usingFilter(`/${folder}/filter`);
    writeCatalog(root, {
      [`${folder}/filter`]: savedFilter(area, '"Time"."Year" > 2020'),
      [`${folder}/_portal/overview/dashboard+layout`]: dashboard(...numbers(PAGES).map((place) => `Page ${place}`)),
      ...Object.fromEntries([
        ...numbers(ANALYSES).map((place) => [
          `${folder}/analysis+${place}`,
          analysis(area, columnsOf(place), { filter, views: VIEWS }),
        ]),
        ...numbers(PAGES).map((place) => [
          `${folder}/_portal/overview/page+${place}`,
          page(...numbers(4).map((each) => `/${folder}/Analysis ${place * 4 + each}`)),
        ]),
      ]),
    });
  }
  return 'shared/team0/analysis+0';
}
