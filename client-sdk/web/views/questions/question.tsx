import type { ReactNode } from 'react';
import { type CsvCell, csv } from '../../../browser.ts';
import { to, useTitle } from '../../app/urls.ts';
import { download } from '../../parts/widgets/download.ts';
import { Tab } from '../../parts/widgets/tabs.tsx';
import { daysAgo } from '../../parts/widgets/time.tsx';

export function Question({ master, title, children }: { master: string; title: string; children: ReactNode }) {
  useTitle(`${title} · ${master}`);
  return (
    <div className="with-menu">
      <nav className="menu" aria-label="Questions">
        <Tab href={to.question(master, 'changes', { since: daysAgo(30) })}>What changed?</Tab>
        <Tab href={to.question(master, 'work')}>Who is working on what?</Tab>
        <Tab href={to.question(master, 'access')}>What can a role read?</Tab>
        <Tab href={to.question(master, 'readers')}>Who can read a column?</Tab>
        <Tab href={to.question(master, 'usage')}>Where is a column used?</Tab>
        <Tab href={to.catalog(master)}>Which analyses are broken?</Tab>
      </nav>
      <div className="stack">
        <h1>{title}</h1>
        {children}
      </div>
    </div>
  );
}

interface AnswerProps {
  /** The parts of the file's name. */
  file: (string | undefined)[];
  /** The CSV rows of all that the page's filters let through, including what is collapsed. */
  sheet(): CsvCell[][];
  children: ReactNode;
}

/** An answer in a sentence, with its download. */
export function AnswerSummary({ file, sheet, children }: AnswerProps) {
  return (
    <div className="row unbroken">
      <p className="grow" role="status">
        {children}
      </p>
      <button type="button" onClick={() => download(file, 'csv', csv(sheet()))}>
        Download CSV
      </button>
    </div>
  );
}
