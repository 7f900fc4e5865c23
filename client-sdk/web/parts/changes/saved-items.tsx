/** The saved items of a catalog, wherever a view tells of them. */
import type { ReactNode } from 'react';
import {
  type CatalogInfo,
  type CatalogUses,
  catalogSentence,
  type Tone,
  usesSections,
  usesVerdict,
} from '../../../browser.ts';
import { Sections } from '../widgets/sections.tsx';
import { SentenceView } from '../widgets/sentences.tsx';

/** What is said of the saved items, and of which catalog. */
export function CatalogVerdict({ tone, catalog, children }: { tone: Tone; catalog: CatalogInfo; children: ReactNode }) {
  return (
    <p className={`with-icon ${tone}`}>
      <span>
        {children}{' '}
        <span className="muted">
          <SentenceView of={catalogSentence(catalog)} />
        </span>
      </span>
    </p>
  );
}

export function UsesView({ of }: { of: CatalogUses }) {
  return (
    <section className="box effects" aria-label="Saved analyses">
      <CatalogVerdict tone="info" catalog={of.catalog}>
        {usesVerdict(of)}
      </CatalogVerdict>
      <Sections of={usesSections(of)} startsOpen />
    </section>
  );
}
