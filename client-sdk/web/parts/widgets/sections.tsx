import { type ListItem, listText, MOST_NAMES, type Section, withCommas } from '../../../browser.ts';
import { Disclosure } from './disclosure.tsx';
import { List } from './lists.tsx';
import { SentenceView } from './sentences.tsx';

/** The most items with which a section starts open, so that what follows begins on the first screen. */
export const FEW = 3;

/** Titled lists. With `startsOpen`, also the long ones show their first items. */
export function Sections({ of, startsOpen = false }: { of: Section[]; startsOpen?: boolean }) {
  return of.map(({ title, tone, items, isNeverCut }) => (
    <Disclosure
      key={`${title} ${items.length}`}
      summary={
        <>
          <b>{title}</b> <span className={`badge ${tone}`}>{withCommas(items.length)}</span>
        </>
      }
      startsOpen={startsOpen || isNeverCut || items.length <= FEW}
    >
      <List label={title} of={items} first={isNeverCut ? undefined : 10}>
        {(item, index) => <Item key={index} {...item} />}
      </List>
    </Disclosure>
  ));
}

function Item({ sentence, lists = [] }: ListItem) {
  return (
    <li>
      <SentenceView of={sentence} />
      {lists.map((list) => (
        <div key={list.lead} className="finding">
          {list.names.length > MOST_NAMES ? (
            <Disclosure summary={listText(list, MOST_NAMES)}>{list.names.slice(MOST_NAMES).join(', ')}</Disclosure>
          ) : (
            listText(list, MOST_NAMES)
          )}
        </div>
      ))}
    </li>
  );
}
