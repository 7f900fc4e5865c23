import type { Delta } from '../diff/deltas.ts';
import { MudError } from '../errors.ts';
import { typeLabel } from '../format/table.ts';
import type { Model } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { differingKeys, parentOf } from '../model/object.ts';

export interface Edge {
  /** Whether an object is, or was, in the master and outside the checkout's subset. */
  isOutside(id: string): boolean;
  isAdministrator: boolean;
}

/** The objects that a change reaches besides its own: its parents, and the targets of the facts that differ. */
export function reachOf({ before, after }: Delta): string[] {
  const keys = differingKeys(before, after);
  return [before, after].flatMap((object) =>
    object ? [parentOf(object) ?? [], ...keys.map((key) => object.facts.get(key)?.targets ?? [])].flat() : [],
  );
}

/** Refuses, by name, whatever a checkout's changes do beyond its subset. It takes nothing on the client's word. */
export function refuseBeyondEdge(deltas: Delta[], { isOutside, isAdministrator }: Edge, models: Model[]): void {
  const named = (id: string) => {
    const { type, name } = refTo(id, ...models);
    return `${typeLabel(type).toLowerCase()} ${name}`;
  };
  const offences = deltas.flatMap((delta) => {
    const { id, before, after } = delta;
    if ((after ?? before)?.type === 'Project') return `changes ${named(id)}, which only a checkout of everything may`;
    if (isOutside(id)) return `changes ${named(id)}, which is outside its subset`;
    if (!before && !isAdministrator && ['Group', 'User'].includes(after?.type ?? ''))
      return `adds ${named(id)}, which only an administrator may`;
    const target = reachOf(delta).find(isOutside);
    return target === undefined ? [] : `makes ${named(id)} refer to ${named(target)}, which is outside its subset`;
  });
  if (offences.length === 0) return;
  const more = offences.length > 5 ? [`and ${offences.length - 5} more`] : [];
  throw new MudError(
    'forbidden',
    `This checkout ${[...offences.slice(0, 5), ...more].join(';\n  ')}.`,
    'Undo that with `mud restore`, bring a physical table or variable in with `mud include`, or ask an administrator.',
  );
}
