import { MudError } from '../../merge-engine/basics.ts';
import type { FolderTask } from '../protocol/operations/local.ts';

/** The running task of each folder. `onChange` tells all open pages, so that none offers another meanwhile. */
export class FolderTasks {
  readonly #running = new Map<string, { task: FolderTask; result: Promise<unknown> }>();
  readonly #onChange: (folder: string) => void;

  constructor(onChange: (folder: string) => void) {
    this.#onChange = onChange;
  }

  in(folder: string): FolderTask | undefined {
    return this.#running.get(folder)?.task;
  }

  async run<T>(task: FolderTask, folder: string, work: () => Promise<T>): Promise<T> {
    if (this.#running.has(folder)) throw busyError(folder);
    const result = work();
    this.#running.set(folder, { task, result });
    this.#onChange(folder);
    return result.finally(() => {
      this.#running.delete(folder);
      this.#onChange(folder);
    });
  }

  requireNone(): void {
    const [folder] = this.#running.keys();
    if (folder !== undefined) throw busyError(folder);
  }

  async finished(): Promise<void> {
    await Promise.allSettled([...this.#running.values()].map(({ result }) => result));
  }
}

function busyError(folder: string): MudError {
  return new MudError('busy/app-busy', `mud is still at work in ${folder}.`, 'Try again when that has finished.', {
    folder,
  });
}
