/** A checkout's work as rows. What the Nth past update did to a file is kept under `path:N`. No path has a colon. */
import type { SentWork } from '../../../client-sdk/index.ts';
import { groupBy } from '../../../merge-engine/basics.ts';

interface WorkRow {
  path: string;
  before: Uint8Array | null;
  after: Uint8Array | null;
}

const UPDATE_MARK = ':';

export function rowsOf({ edits, updates = [] }: SentWork): WorkRow[] {
  return [edits, ...updates].flatMap((files, update) =>
    [...files].map(([path, edit]) => ({ ...edit, path: update > 0 ? `${path}${UPDATE_MARK}${update}` : path })),
  );
}

export function workFrom(rows: WorkRow[]): SentWork {
  const files = rows.map(({ path: key, ...edit }) => {
    const [path = '', update = 0] = key.split(UPDATE_MARK);
    return { path, update: Number(update), edit };
  });
  const byUpdate = groupBy(files, ({ update }) => update);
  const at = (update: number) => new Map(byUpdate.get(update)?.map(({ path, edit }) => [path, edit]));
  const updateNumbers = [...byUpdate.keys()].filter((update) => update > 0).sort((one, other) => one - other);
  return { edits: at(0), updates: updateNumbers.map(at) };
}
