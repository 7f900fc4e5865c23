/** Fetches the damaged originals of a checkout again. */
import { MudError } from '../../merge-engine/basics.ts';
import type { MudClient } from '../client/client.ts';
import { forgetDamaged } from './past-updates.ts';
import type { Store } from './store.ts';

/** How many files are asked for at once, so that the request stays within the limit on JSON. */
const MOST_PATHS = 5000;

export async function repairOriginals(store: Store, connect: () => Promise<MudClient>): Promise<void> {
  const { state, pack } = store;
  // All is checked before anything is appended, which in a pack that was cut off takes the place of what is lost.
  const damaged = Object.keys(state.files).filter((path) => !pack.isSound(state.files[path]?.original ?? null));
  forgetDamaged(store);
  try {
    while (damaged.length > 0) await fetchOriginals(store, await connect(), damaged.splice(0, MOST_PATHS));
  } catch (error) {
    if (!(error instanceof MudError)) throw error;
    const path = store.path(state.pack);
    throw new MudError(
      'input/damaged-checkout',
      `${path} is damaged, and could not be fetched again. ${error.message}`,
      'Your edits are safe. Try again when the server can be reached, or check out into a new folder and copy your edited files there.',
      { path },
    );
  }
  store.save();
}

async function fetchOriginals({ state, pack }: Store, client: MudClient, paths: string[]): Promise<void> {
  const { message, files } = await client.exchange('getOriginals', {
    checkout: state.id,
    version: state.version,
    paths,
  });
  const missing = new Set(paths);
  for await (const { path, bytes } of files) {
    const entry = state.files[path];
    // The original of a file that is behind is not the server's.
    if (!entry || entry.behind || entry.hash !== message.files[path] || !missing.delete(path)) continue;
    entry.original = pack.append(bytes);
  }
  const [path] = missing;
  if (path)
    throw new MudError('failed/incomplete-reply', `The server does not have the original of ${path}.`, undefined, {
      path,
    });
}
