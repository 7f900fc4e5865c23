import { MudError } from '../../browser.ts';
import { client } from '../app/api.ts';
import { setAppState } from './api.ts';

/** Ends the app. It refuses while it is busy, unless it is forced; any other failure means that it has ended. */
async function quit(force: boolean): Promise<void> {
  const failure = await client.callLocal('quit', { force }).catch((error: unknown) => error);
  if (!(failure instanceof MudError && failure.kind === 'busy')) return setAppState({ hasEnded: true });
  const question = `${failure.message} Quit even so? No work is lost, but what was sent to the server may still go through.`;
  if (confirm(question)) await quit(true);
}

export function QuitButton() {
  return (
    <button type="button" onClick={() => quit(false)}>
      Quit
    </button>
  );
}
