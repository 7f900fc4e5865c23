import { brokenSections, brokenVerdict, type CatalogState, ITEM_COLUMNS, itemRows } from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { useCatalog } from '../../app/catalog.ts';
import { useQueryState, wholeNumber } from '../../app/urls.ts';
import { CatalogVerdict } from '../../parts/changes/saved-items.tsx';
import { Sections } from '../../parts/widgets/sections.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';
import { AnswerSummary, Question } from '../questions/question.tsx';
import { ItemPage } from './item.tsx';

export function Catalog({ master, head }: { master: string; head: number }) {
  const { item, proposal } = useQueryState().query;
  const catalog = useCatalog(master);
  if (item) return <ItemPage key={item} master={master} at={head} file={item} proposal={wholeNumber(proposal)} />;
  return (
    <Question master={master} title="Which analyses are broken?">
      {catalog ? <Broken master={master} at={head} /> : <NoCatalog />}
    </Question>
  );
}

function NoCatalog() {
  return (
    <Empty title="The saved analyses are not known">
      An administrator can give this master its presentation catalog with <code>mud catalog set FOLDER</code>.
    </Empty>
  );
}

function Broken({ master, at }: { master: string; at: number }) {
  return (
    <Loaded answer={useAnswer('checkCatalog', { master, at })}>
      {(state) => <BrokenItems state={state} version={at} />}
    </Loaded>
  );
}

function BrokenItems({ state, version }: { state: CatalogState; version: number }) {
  const { catalog, broken, damaged, personal } = state;
  const unread = {
    title: 'Not read, and so not judged',
    tone: 'warning' as const,
    items: damaged.map((item) => ({ sentence: [item.file] })),
  };
  const sheet = () => [ITEM_COLUMNS, ...itemRows('broken', broken), ...itemRows('damaged', damaged)];
  return (
    <>
      <AnswerSummary file={[catalog.master, 'broken analyses']} sheet={sheet}>
        At version {version}. {catalog.user} set the catalog.
      </AnswerSummary>
      <section className="box effects" aria-label="Saved analyses">
        <CatalogVerdict tone={broken.length > 0 || personal?.broken ? 'danger' : 'success'} catalog={catalog}>
          {brokenVerdict(broken, personal?.broken)}
        </CatalogVerdict>
        <Sections
          of={[...brokenSections(broken, catalog.master), ...(damaged.length > 0 ? [unread] : [])]}
          startsOpen
        />
      </section>
    </>
  );
}
