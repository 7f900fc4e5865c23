/** The page's rendering of the words that `text/` decides. */

import { Children } from 'react';
import { Link } from 'wouter';
import type { Notice, Sentence, SentencePart } from '../../../browser.ts';
import { to } from '../../app/urls.ts';
import { ItemLink } from '../changes/item-link.tsx';
import { ObjectName } from '../changes/names.tsx';
import { List } from './lists.tsx';
import { momentOf, Time } from './time.tsx';

/** A sentence, whose versions and proposals are links into `master`. */
export function SentenceView({ of, master = '' }: { of: Sentence; master?: string }) {
  const view = (part: SentencePart) => {
    if (typeof part === 'string') return part;
    if ('object' in part) return <ObjectName object={part.object} />;
    if ('item' in part) return <ItemLink item={part.item} master={part.master ?? master} />;
    if ('version' in part) return <Link href={to.version(master, part.version)}>version {part.version}</Link>;
    if ('proposal' in part) return <Link href={to.proposal(master, part.proposal)}>proposal {part.proposal}</Link>;
    return 'time' in part ? momentOf(part.time) : <Time of={part.deadline} />;
  };
  return Children.toArray(of.map(view));
}

/** A notice with all its items, or with the `first` few and a button for more. */
export function NoticeView({ of: { tone, title, items }, first }: { of: Notice; first?: number }) {
  if (items.length === 0) return null;
  return (
    <section className={`notice ${tone}`} aria-label={title}>
      <strong>{title}</strong>
      <List of={items} first={first}>
        {(item, index) => (
          <li key={index}>
            <SentenceView of={item} />
          </li>
        )}
      </List>
    </section>
  );
}
