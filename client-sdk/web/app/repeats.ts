/** Keeps a double click, or a key that is held down, from doing a thing twice. */
import { useRef } from 'react';

/** The buttons that only change what is shown, and that people press several times in a row. */
const REPEATABLE = '.more, [aria-expanded], nav button';

/** Drops a double click's second click, also where the first has put another button under the pointer. */
export function ignoreRepeatedPresses(): void {
  const drop = (event: Event) => {
    event.preventDefault();
    event.stopPropagation();
  };
  const onClick = (event: MouseEvent) => {
    const button = event.target instanceof Element ? event.target.closest('button') : null;
    if (event.detail > 1 && button && !button.matches(REPEATABLE)) drop(event);
  };
  const onKey = (event: KeyboardEvent) => {
    if (event.repeat && event.key === 'Enter' && !(event.target instanceof HTMLTextAreaElement)) drop(event);
  };
  addEventListener('click', onClick, { capture: true });
  addEventListener('keydown', onKey, { capture: true });
}

/** Wraps a request, so that one which equals the one under way shares its answer. A button is disabled only later. */
export function useSharedRequest<Input, Output>(request: (input: Input) => Promise<Output>) {
  const underWay = useRef<{ key: string; answer: Promise<Output> }>(undefined);
  return (input: Input): Promise<Output> => {
    const key = JSON.stringify(input);
    if (underWay.current && underWay.current.key === key) return underWay.current.answer;
    const answer = request(input).finally(() => {
      if (underWay.current?.answer === answer) underWay.current = undefined;
    });
    underWay.current = { key, answer };
    return answer;
  };
}
