import type { Consequence } from '../../../browser.ts';
import { List } from '../widgets/lists.tsx';
import { SentenceView } from '../widgets/sentences.tsx';

/** What a choice does besides settling its conflict. None is left out. */
export function Consequences({ of }: { of: Consequence[] }) {
  if (of.length === 0) return null;
  return (
    <List className="effects" label="What this choice does" of={of}>
      {({ sentence, tone, contents = [] }, index) => (
        <li key={index} className={tone && `notice ${tone}`}>
          <p>
            This <SentenceView of={sentence} />
          </p>
          {contents.map(({ label, names }) => (
            <p key={label} className="contents">
              <span className="muted">{label}:</span> {names.join(', ')}
            </p>
          ))}
        </li>
      )}
    </List>
  );
}
