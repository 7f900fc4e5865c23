import { useState } from 'react';
import { ShowMore } from '../parts/widgets/lists.tsx';
import { ErrorNotice } from '../parts/widgets/states.tsx';
import { useLocalAnswer } from './api.ts';

interface PickerProps {
  start?: string | undefined;
  /** The button's text. */
  action: string;
  onPick(folder: string): void;
}

/** A browser of the user's folders. A path can also be typed or pasted, as a network share's must be. */
export function FolderPicker({ start, action, onPick }: PickerProps) {
  const [path, setPath] = useState(start);
  const [typed, setTyped] = useState<string>();
  const { data, error, isPlaceholderData } = useLocalAnswer('listFolders', { path }, { keep: true });
  const go = (next: string | undefined) => {
    setPath(next);
    setTyped(undefined);
  };
  return (
    <section className="box" aria-label="Folders">
      <header className="row">
        <button type="button" disabled={!error && !data?.parent} onClick={() => go(data?.parent)}>
          Up
        </button>
        <input
          className="grow"
          aria-label="Path"
          value={typed ?? data?.path ?? path ?? ''}
          onChange={({ target }) => setTyped(target.value)}
          // A first answer that arrived under the cursor would run together with what is pasted there.
          onFocus={({ target }) => !data && setTyped(target.value)}
          onBlur={() => typed === '' && setTyped(undefined)}
          onKeyDown={(event) => {
            if (event.key !== 'Enter') return;
            event.preventDefault();
            if (typed !== undefined) go(typed);
          }}
        />
        <button
          type="button"
          className="primary"
          disabled={typed === undefined && (!data || isPlaceholderData)}
          onClick={() => onPick(typed ?? data?.path ?? '')}
        >
          {action}
        </button>
      </header>
      <ErrorNotice error={error} />
      <div className="row padded">
        <span className="muted">Go to</span>
        {data?.starts.map((each) => (
          <button key={each} type="button" onClick={() => go(each)}>
            {each}
          </button>
        ))}
      </div>
      <div className="picker-folders">
        <ShowMore of={data?.folders ?? []} first={200}>
          {({ name, path: inside, isCheckout }) => (
            <button key={name} type="button" onClick={() => go(inside)}>
              {name} {isCheckout && <span className="badge info">checkout</span>}
            </button>
          )}
        </ShowMore>
        {data?.folders.length === 0 && <p className="muted padded">There is no folder in it.</p>}
      </div>
    </section>
  );
}
