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
  return [edits, ...updates].flatMap((files, place) =>
    [...files].map(([path, edit]) => ({ ...edit, path: place > 0 ? `${path}${UPDATE_MARK}${place}` : path })),
  );
}

export function workFrom(rows: WorkRow[]): SentWork {
  const files = rows.map(({ path: key, ...edit }) => {
    const [path = '', place = 0] = key.split(UPDATE_MARK);
    return { path, place: Number(place), edit };
  });
  const byPlace = groupBy(files, ({ place }) => place);
  const at = (place: number) => new Map(byPlace.get(place)?.map(({ path, edit }) => [path, edit]));
  const places = [...byPlace.keys()].filter((place) => place > 0).sort((one, other) => one - other);
  return { edits: at(0), updates: places.map(at) };
}
