import { MudError } from '../../browser.ts';
import { client } from '../app/api.ts';
import { setAppState } from './api.ts';

/** The button that ends the app. The app refuses while it is busy; any other failure means that it has ended. */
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
