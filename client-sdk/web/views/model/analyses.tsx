import { useAnswer } from '../../app/api.ts';
import { UsesView } from '../../parts/changes/saved-items.tsx';
import { Loaded } from '../../parts/widgets/states.tsx';
import type { ObjectProps } from './props.ts';

export function Analyses({ where, details }: ObjectProps) {
  return (
    <Loaded answer={useAnswer('listCatalogUses', { ...where, object: details.object.id })}>
      {(uses) => <UsesView of={uses} />}
    </Loaded>
  );
}
