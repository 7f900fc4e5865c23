import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { MudError, remembered } from '../../merge-engine/basics.ts';
import { remove, replaceFile, syncFolder } from '../folder/disk.ts';
import { baseIn, isCheckout } from '../folder/layout.ts';
import { trace } from '../trace.ts';
import { CHECKOUT_FORMAT, migrateState } from './migrations.ts';
import { damagedCheckoutError, Pack, type Span } from './pack.ts';

/** The state of one file in a checkout. */
export interface TrackedFile {
  /** The server's hash of the file, or null if the server's version has no such file. */
  hash: string | null;
  /** The content that edits are compared with, or null if the file did not exist. */
  original: Span | null;
  /** Set if the file could not be updated, so that `original` does not match `hash`. It is sent until it is updated. */
  behind?: true;
  /** The file's size, modification time and change time at a moment when it equalled its original. */
  stamp?: [size: number, modified: number, changed: number];
}

/** The replacement of one file. All of an update's replacements are saved before the first is applied. */
export interface FileReplacement {
  path: string;
  /** The file's content when the folder was scanned. A file with any other content is left alone. */
  expected: Span | null;
  /** The file under `.mud/staged` that replaces it, or null to delete it. */
  staged: string | null;
  /** The file's state once it is replaced. */
  entry: TrackedFile;
  /** The new content, if it differs from `entry.original`. */
  local?: Span | null | undefined;
  /** The file's state if it is left alone while others are replaced. */
  fallback: TrackedFile;
}

/** The state that a checkout takes on once an update's replacements are applied. */
export interface StateAfterUpdate extends Pick<State, 'version' | 'projects'> {
  /** The new state of the files that need no replacement. */
  files: Record<string, TrackedFile>;
}

/** The files that an update replaced. An editor that stayed open can later save their old content again. */
export interface PastUpdate {
  time: string;
  /** The pack that holds the spans. An older release does not copy them when it starts a new pack. */
  pack: string;
  files: Record<string, { before: Span | null; after: Span | null }>;
}

/** The content of `.mud/state.json`. */
export interface State {
  format: number;
  id: string;
  url: string;
  /** Where the checkout was last saved, by which a copy of the folder knows that it is one. */
  folder?: string | undefined;
  master: string;
  branch: string;
  /** The checked-out projects, or null for the whole master. */
  projects: string[] | null;
  version: number;
  pack: string;
  files: Record<string, TrackedFile>;
  /** A publish that has had no reply yet: its request id, and the content that it sent. */
  sending?: { request: string; files: Record<string, Span | null> } | undefined;
  /** Set while edits of this folder are in a proposal, or may be, where undoing them here does not reach. */
  hasProposal?: true | undefined;
  /** The replacements of an update that has begun. */
  steps?: FileReplacement[] | undefined;
  arrival?: StateAfterUpdate | undefined;
  /** The log of recent updates, oldest first. */
  updates?: PastUpdate[] | undefined;
}

/** Returns the root of the checkout that contains a folder, if there is one. */
export function findCheckout(start: string): string | undefined {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    if (isCheckout(folder)) return folder;
    if (dirname(folder) === folder) return undefined;
  }
}

/** A checkout's `.mud` folder: its state, and the pack of its originals. */
export class Store {
  readonly folder: string;
  readonly base: string;
  readonly state: State;
  pack: Pack;
  /** When the state was saved. The stamp of a file that is not older is unreliable: it can change within one tick. */
  savedAt = 0;
  /** A hook that runs before each save, and throws to prevent it. */
  beforeSave: (() => void) | undefined;
  /** The format of the state on disk, if it is older than the current one. */
  #olderFormat: number | undefined;

  constructor(folder: string, state: State) {
    this.folder = folder;
    this.base = baseIn(folder);
    this.state = state;
    this.pack = new Pack(this.path(state.pack));
  }

  /** Reads a checkout's state. An older format is migrated in memory only, so a read-only command changes nothing. */
  static open(folder: string): Store {
    const path = join(folder, '.mud', 'state.json');
    const { mtimeMs } = statSync(path);
    const found = parseState(path);
    const store = new Store(folder, migrateState(found) as State);
    if (found.format < CHECKOUT_FORMAT) store.#olderFormat = found.format;
    store.savedAt = mtimeMs;
    return store;
  }

  /** The folder that this one was copied from, if that is still the same checkout. A moved one has none. */
  get copiedFrom(): string | undefined {
    const { id, folder } = this.state;
    if (folder === undefined || folder === this.folder) return undefined;
    try {
      const isOther = realpathSync.native(folder) !== realpathSync.native(this.folder);
      return isOther && Store.open(folder).state.id === id ? folder : undefined;
    } catch {
      return undefined;
    }
  }

  noteProposal(hasProposal: boolean): void {
    if (hasProposal === (this.state.hasProposal === true)) return;
    this.state.hasProposal = hasProposal || undefined;
    this.save();
  }

  path(...names: string[]): string {
    return join(this.folder, '.mud', ...names);
  }

  /** Saves the state. The pack is synced first, so that the state never refers to bytes that a crash could lose. */
  save(): void {
    this.beforeSave?.();
    this.pack.sync();
    this.#keepOlderState();
    this.state.folder = this.copiedFrom ?? this.folder;
    replaceFile(this.path('state.json'), JSON.stringify(this.state));
    syncFolder(this.path());
    this.savedAt = statSync(this.path('state.json')).mtimeMs;
  }

  /** Saves the state, and moves to a new pack if most of the old one is no longer needed. */
  saveCompactly(): void {
    const entries = Object.values(this.state.files);
    const sent = this.state.sending?.files ?? {};
    const updates = (this.state.updates ?? []).filter(({ pack }) => pack === this.state.pack);
    const replaced = updates.flatMap(({ files }) => Object.values(files));
    const spans = [
      ...entries.map(({ original }) => original),
      ...Object.values(sent),
      ...replaced.flatMap(({ before, after }) => [before, after]),
    ];
    const live = [...new Map(spans.flatMap((span) => (span ? [[span[0], span[1]] as const] : []))).values()].reduce(
      (sum, size) => sum + size,
      0,
    );
    if (this.pack.size < 2 * live + 1_000_000) {
      this.save();
      return;
    }
    const [old, oldName] = [this.pack, this.state.pack];
    this.state.pack = `original-${Date.now()}.pack`;
    this.pack = new Pack(this.path(this.state.pack));
    const copies = new Map<string, Span | null>();
    const copy = (span: Span | null) => span && remembered(copies, `${span}`, () => this.pack.append(old.read(span)));
    for (const entry of entries) entry.original = copy(entry.original);
    for (const [path, span] of Object.entries(sent)) sent[path] = copy(span);
    for (const file of replaced) [file.before, file.after] = [copy(file.before), copy(file.after)];
    for (const update of updates) update.pack = this.state.pack;
    this.save();
    old.close();
    remove(this.path(oldName));
  }

  #keepOlderState(): void {
    if (this.#olderFormat === undefined) return;
    replaceFile(this.path(`state.format-${this.#olderFormat}.json`), readFileSync(this.path('state.json')));
    this.#olderFormat = undefined;
    trace.publish('checkout: older state copied');
  }
}

function parseState(path: string): { format: number } {
  let state: Partial<State> | undefined;
  try {
    state = JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  if ((state?.format ?? 0) > CHECKOUT_FORMAT) {
    throw new MudError(
      'input/newer-format',
      `This checkout has format ${state?.format}, from a newer release of mud.`,
      'Upgrade mud. The checkout has not been touched.',
      { format: state?.format },
    );
  }
  const { format = 0, files, pack = '' } = state ?? {};
  if (Number.isInteger(format) && format > 0 && files && /^[\w-]+\.pack$/.test(pack)) return { ...state, format };
  throw damagedCheckoutError(path, 'is damaged');
}

/** Whether `findCheckout` found one that holds only a subset. */
export function isProjectCheckout(checkout: string | undefined): boolean {
  return checkout !== undefined && Store.open(checkout).state.projects !== null;
}
