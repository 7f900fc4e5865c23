/** The rights that a database may give by default. Any of its options may be the one that gives them. */
import { affectedObjects, affectedPrincipals } from '../access/affected.ts';
import { type Gain, principalRef } from '../access/gain.ts';
import { EVERYONE } from '../access/grants.ts';
import type { Policy, Right } from '../access/policy.ts';
import { unique } from '../collections.ts';
import type { Delta } from '../diff/deltas.ts';
import { DATABASE } from '../format/physical.ts';
import { refTo } from '../model/names.ts';

const RIGHTS: Right[] = ['direct', 'write'];

export function gainsByDefault(deltas: Delta[], before: Policy, after: Policy): Gain[] {
  const changed = unique([...deltas.map(({ id }) => id), ...affectedObjects(deltas, [before, after])]);
  return changed
    .filter((id) => after.model.outline(id)?.type === DATABASE)
    .flatMap((id) => {
      const [was, now] = [before.optionsOf(id), after.optionsOf(id)];
      const principals =
        now === 0 ? [] : [EVERYONE, ...affectedPrincipals([before, after].map((policy) => ({ policy, id })))];
      const gains = (who: string, right: Right) => {
        const [old, current] = [before, after].map((policy) => policy.databaseSetting(who, right, id));
        return current === 'default' && (old === 'denied' || (old === 'default' && (now & ~was) !== 0));
      };
      const object = refTo(id, after.model);
      return unique(principals).flatMap((who) =>
        RIGHTS.filter((right) => gains(who, right)).map(
          (right): Gain => ({
            who: principalRef(who, after.model, before.model),
            right,
            object,
            reason: { kind: 'default', objects: [] },
          }),
        ),
      );
    });
}
