import { relative } from 'node:path';
import { watch } from 'chokidar';
import pLimit from 'p-limit';
import { type ErrorJson, MudError } from '../../merge-engine/basics.ts';
import type { Change, Finding } from '../../merge-engine/index.ts';
import { asMudError } from '../folder/file-errors.ts';
import type { Lock, Overlap, ServerEvent, Version } from '../protocol/schemas/resources.ts';
import { MAIN, unlessMain } from '../protocol/versions.ts';
import { errorReply } from '../text/command-hints.ts';
import type { Checkout } from './checkout.ts';
import { followProposals, type ProposalEvent } from './watch-proposals.ts';

export type WatchEvent =
  | { type: 'status'; changes: Change[]; findings: Finding[] }
  | { type: 'overlap'; overlap: Overlap }
  | { type: 'lock'; lock: Lock }
  | { type: 'version'; version: Version }
  | ProposalEvent
  | { type: 'connection'; isConnected: boolean }
  /** A file could not be read, or a request failed. Watching continues. */
  | ({ type: 'problem' } & ErrorJson);

export interface WatchOptions {
  /** Polls the folder every second, which a network share needs. */
  poll?: boolean | undefined;
}

/** How long the folder must be quiet before a scan, since one save is many writes. */
const DEBOUNCE_MS = 300;
const MAX_REPORTED_OBJECTS = 5000;

/**
 * Emits events for local saves, the master's lock and versions, proposals, and other people's work on the objects
 * changed here. Returns a function that stops watching.
 */
export async function watchCheckout(
  checkout: Checkout,
  emit: (event: WatchEvent) => void,
  { poll }: WatchOptions = {},
): Promise<() => Promise<void>> {
  const client = await checkout.client();
  const { id, master, branch } = checkout.info;
  let changes: Change[] = [];
  let lastStatus: string | undefined;
  let warned = new Set<string>();
  // The server has a queue of its own, so that no scan waits for it.
  const [scans, requests] = [pLimit(1), pLimit(1)];
  let isStopped = false;
  const checkProposals = followProposals(client, master, (event) => isStopped || emit(event));

  const onFailure = (error: unknown) => {
    if (isStopped) return;
    // Those that wait would fail too. All is asked again when the connection is back.
    if (error instanceof MudError && error.kind === 'unreachable') return requests.clearQueue();
    lastStatus = undefined;
    emit({ type: 'problem', ...errorReply(asMudError(error)) });
  };
  const enqueue = (task: () => Promise<void>, queue = requests) => void queue(() => task().catch(onFailure));
  const emitNewOverlaps = ({ overlaps }: { overlaps: Overlap[] }) => {
    const keyed = new Map(
      overlaps.map((overlap) => [`${overlap.object.id} ${overlap.version ?? overlap.checkout}`, overlap]),
    );
    for (const [key, overlap] of keyed) if (!warned.has(key) && !isStopped) emit({ type: 'overlap', overlap });
    warned = new Set(keyed.keys());
  };
  const reportEdits = async () => {
    const objects = changes.slice(0, MAX_REPORTED_OBJECTS).map(({ object }) => object);
    emitNewOverlaps(await client.call('reportEdits', { checkout: id, objects }));
  };
  const rescan = async () => {
    const status = await checkout.status({ check: true });
    const event = { type: 'status' as const, changes: status.changes, findings: status.findings ?? [] };
    if (JSON.stringify(status) === lastStatus) return;
    [changes, lastStatus] = [event.changes, JSON.stringify(status)];
    emit(event);
    enqueue(reportEdits);
  };
  const onEvent = (event: ServerEvent) => {
    if (event.master !== master) return;
    if (event.type !== 'lock' && event.type !== 'checkout') enqueue(() => checkProposals(event));
    if (event.type === 'names' || event.type === 'proposal' || (event.branch ?? MAIN) !== branch) return;
    if (event.type === 'lock') emit({ type: 'lock', lock: event.lock });
    if (event.type === 'version') emit({ type: 'version', version: event.version });
    if (event.type !== 'lock')
      enqueue(async () => emitNewOverlaps(await client.call('listOverlaps', { checkout: id })));
  };

  const timer = setTimeout(() => enqueue(rescan, scans), DEBOUNCE_MS);
  const options = {
    ignoreInitial: true,
    usePolling: poll === true,
    interval: 1000,
    ignored: (path: string) => /^\.(git([\\/]|$)|mud[\\/](?!state\.json$))/.test(relative(checkout.folder, path)),
  };
  const watcher = watch(checkout.folder, options).on('all', () => timer.refresh());
  watcher.on('error', onFailure);
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  timer.refresh();
  const unsubscribe = client.subscribe({
    allBranches: true,
    onEvent,
    onAccessChange: () => enqueue(checkProposals),
    onRefusal: onFailure,
    onConnection(isConnected) {
      emit({ type: 'connection', isConnected });
      if (!isConnected) return;
      enqueue(rescan, scans);
      enqueue(async () =>
        emit({ type: 'lock', lock: await client.call('getLock', { master, branch: unlessMain(branch) }) }),
      );
      enqueue(reportEdits);
      enqueue(checkProposals);
    },
  });
  return async () => {
    unsubscribe();
    await watcher.close();
    clearTimeout(timer);
    await scans(() => {});
    isStopped = true;
    requests.clearQueue();
  };
}
