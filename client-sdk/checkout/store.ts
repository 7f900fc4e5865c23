import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { MudError, remembered } from '../../merge-engine/basics.ts';
import { remove, replaceFile, syncFolder } from '../folder/disk.ts';
import { baseIn, isCheckout } from '../folder/layout.ts';
import { trace } from '../trace.ts';
import { CHECKOUT_FORMAT, migrateState } from './migrations.ts';
import { damagedCheckoutError, Pack, type Span } from './pack.ts';

/** What a checkout knows of one file. */
export interface TrackedFile {
  /** The server's hash for it. Null if the server's version has no such file. */
  hash: string | null;
  /** What the developer's edits are measured from. Null if that is no file. */
  original: Span | null;
  /** The original is not what `hash` says, because the file could not be updated. It is sent until it has been. */
  behind?: true;
  /** Size, modification and change time at a moment when the file was its original. */
  stamp?: [size: number, modified: number, changed: number];
}

/** The replacement of one file, written down before any is made. */
export interface FileReplacement {
  path: string;
  /** What the file held when the folder was read. If it holds anything else by now, it is left alone. */
  expected: Span | null;
  /** The file under `.mud/staged` that replaces it, or null to delete it. */
  staged: string | null;
  entry: TrackedFile;
  /** What replaces it, where that is not the entry's original. */
  local?: Span | null | undefined;
  /** The entry if the file is left alone, though others have been replaced. */
  fallback: TrackedFile;
}

/** What an update changes besides its steps. It counts only if they are taken. */
export interface StateAfterUpdate extends Pick<State, 'version' | 'projects'> {
  /** The entries of the files that can stay as they are. */
  files: Record<string, TrackedFile>;
}

/** What an update did to the folder. An editor that was open all along can put it back. */
export interface PastUpdate {
  time: string;
  /** The pack that the spans are in. A release that keeps no past updates leaves them behind when it makes a new one. */
  pack: string;
  files: Record<string, { before: Span | null; after: Span | null }>;
}

export interface State {
  format: number;
  id: string;
  url: string;
  master: string;
  branch: string;
  /** Null for a checkout of everything. */
  projects: string[] | null;
  version: number;
  pack: string;
  files: Record<string, TrackedFile>;
  /** A publish whose reply has not come yet, and what it sent. */
  sending?: { request: string; files: Record<string, Span | null> } | undefined;
  /** An update that has begun. */
  steps?: FileReplacement[] | undefined;
  arrival?: StateAfterUpdate | undefined;
  /** Oldest first. */
  updates?: PastUpdate[] | undefined;
}

/** The checkout that holds a folder, looking upwards. */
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
  /** A file whose time is not before this may have been saved within the same tick, and so its stamp proves nothing. */
  savedAt = 0;
  /** Can forbid a save, by failing. */
  beforeSave: (() => void) | undefined;
  /** The format that is still on disk, if that is an older one. */
  #olderFormat: number | undefined;

  constructor(folder: string, state: State) {
    this.folder = folder;
    this.base = baseIn(folder);
    this.state = state;
    this.pack = new Pack(this.path(state.pack));
  }

  /** An older format is migrated in memory, and so on disk by the next save: a command that only reads changes nothing. */
  static open(folder: string): Store {
    const path = join(folder, '.mud', 'state.json');
    const { mtimeMs } = statSync(path);
    const found = parseState(path);
    const store = new Store(folder, migrateState(found) as State);
    if (found.format < CHECKOUT_FORMAT) store.#olderFormat = found.format;
    store.savedAt = mtimeMs;
    return store;
  }

  path(...names: string[]): string {
    return join(this.folder, '.mud', ...names);
  }

  /** The pack is synced first, so that no saved state points at bytes that a crash could lose. */
  save(): void {
    this.beforeSave?.();
    this.pack.sync();
    this.#keepOlderState();
    replaceFile(this.path('state.json'), JSON.stringify(this.state));
    syncFolder(this.path());
    this.savedAt = statSync(this.path('state.json')).mtimeMs;
  }

  /** Saves, into a new pack if most of the old one is no longer needed. */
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
    const live = [...new Map(spans.filter((span) => span !== null)).values()].reduce((sum, size) => sum + size, 0);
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
