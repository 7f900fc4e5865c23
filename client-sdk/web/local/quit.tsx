import { MudError } from '../../browser.ts';
import { client } from '../app/api.ts';
import { setAppState } from './api.ts';

/** The app refuses while it has work under way. Any other failure means that it has ended already. */
export function QuitButton() {
  const ended = () => setAppState({ hasEnded: true });
  const failed = (error: unknown) =>
    error instanceof MudError && error.kind === 'busy' ? alert(`${error.message} ${error.hint}`) : ended();
  return (
    <button type="button" onClick={() => client.callLocal('quit', {}).then(ended, failed)}>
      Quit
    </button>
  );
}
