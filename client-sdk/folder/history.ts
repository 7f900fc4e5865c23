import type { BundledFile } from '../protocol/bundles/bundle.ts';
import type { Input } from '../protocol/operations/table.ts';
import type { Progress } from './output.ts';

/** The past of a repository, as a new master takes it. */
export interface History extends Required<Pick<Input<'addMaster'>, 'history'>>, Pick<Input<'addMaster'>, 'refs'> {
  /** The files in which each version differs from its first parent. A file's `part` is the number of its version. */
  files(progress?: Progress): Generator<BundledFile>;
}
