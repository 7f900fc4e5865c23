/** Values that were typed for conflicts and not yet used. They outlive their cards, and hold up what would drop them. */
import type { ServerConflict } from '../../../browser.ts';
import { createStore } from '../../app/store.ts';
import { splitName } from '../changes/names.tsx';

const typedValues = createStore<Record<string, string | undefined>>({});

const keyOf = ({ id, fingerprint }: ServerConflict) => `${id} ${fingerprint}`;

export function useTypedValue(conflict: ServerConflict) {
  const key = keyOf(conflict);
  const keep = (text: string | undefined) => typedValues.update((all) => ({ ...all, [key]: text }));
  return [typedValues.use()[key], keep] as const;
}

/** The conflicts among these that have a typed value. */
export function useConflictsWithTypedValues(conflicts: ServerConflict[]): ServerConflict[] {
  const all = typedValues.use();
  return conflicts.filter((conflict) => all[keyOf(conflict)]?.trim());
}

/** Why a button is off: these conflicts have typed values. */
export function TypedValuesNote({ of }: { of: ServerConflict[] }) {
  if (of.length === 0) return null;
  return (
    <p className="with-icon warning">
      What you typed for {of.map(({ object }) => splitName(object.name).own).join(', ')} is not used yet. Use it or drop
      it, in its conflict.
    </p>
  );
}
