import { Link, useRoute } from 'wouter';
import { type ItemRef, itemLabel, itemName, itemPath } from '../../../browser.ts';
import { to, useQueryState } from '../../app/urls.ts';

/** A saved item, as a link to its page. From a proposal, that page goes on to show what the proposal does there. */
export function ItemLink({ item, master }: { item: ItemRef; master: string }) {
  const [, inPath] = useRoute('/masters/:master/proposals/:number');
  const { query } = useQueryState();
  return (
    <>
      {itemLabel(item)}{' '}
      <Link
        className="in-text"
        href={to.catalog(master, { item: item.file, proposal: inPath?.number ?? query.proposal })}
      >
        {itemName(item)}
      </Link>{' '}
      <span className="muted">{itemPath(item)}</span>
    </>
  );
}
