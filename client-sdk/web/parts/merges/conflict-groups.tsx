/** The counts of many conflicts, a filter, and buttons that decide many at once. */
import {
  CATEGORY_TITLES,
  type ConflictFilter,
  FACETS,
  type Facet,
  facetsOf,
  groupBy,
  groupConflicts,
  labelsFor,
  SIDES,
  type Side,
  type SideLabels,
  withCommas,
} from '../../../browser.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { capitalized } from '../changes/names.tsx';
import { Select } from '../widgets/form.tsx';
import { Table } from '../widgets/lists.tsx';
import { mayTake, type ShownConflict } from './conflict.tsx';

interface TakeProps {
  conflicts: ShownConflict[];
  labels: SideLabels;
  onTake(conflicts: ShownConflict[], side: Side): void;
}

const takes = ({ choice }: ShownConflict, side: Side) => Boolean(choice && 'take' in choice && choice.take === side);

/** A button for each side, which takes it in all the conflicts where the user may. */
export function TakeButtons({ conflicts, labels, onTake, lead, of = '' }: TakeProps & { lead: string; of?: string }) {
  const isAdministrator = useIsAdministrator();
  return SIDES.map((side) => {
    const allowed = conflicts.filter((each) => !takes(each, side) && mayTake(each, side, isAdministrator));
    const text = `${lead} ${labelsFor(conflicts[0], labels)[side].phrase}`;
    return (
      <button
        key={side}
        type="button"
        aria-label={text + of}
        disabled={allowed.length === 0}
        onClick={() => onTake(allowed, side)}
      >
        {text}
      </button>
    );
  });
}

interface FilterProps {
  filter: ConflictFilter;
  onFilter(filter: ConflictFilter): void;
}

export function ConflictFilters({ all, filter, onFilter }: FilterProps & { all: ShownConflict[] }) {
  const optionsFor = (facet: Facet) => {
    const counts = [...groupBy(all, (conflict) => facetsOf(conflict)[facet])].filter(([value]) => value !== '');
    return counts
      .map(([value, { length }]) => [value, `${capitalized(value)} (${withCommas(length)})`] as const)
      .sort();
  };
  return FACETS.map((facet) => (
    <Select
      key={facet}
      label={`${capitalized(facet)} of conflict`}
      value={filter[facet]?.[0] ?? ''}
      options={[['', `Any ${facet}`], ...optionsFor(facet)]}
      onChange={(value) => onFilter({ ...filter, [facet]: value ? [value] : undefined })}
    />
  ));
}

export function ConflictGroups({
  all,
  onFilter,
  ...take
}: Omit<TakeProps, 'conflicts'> & Pick<FilterProps, 'onFilter'> & { all: ShownConflict[] }) {
  return (
    <Table
      label="Conflicts by layer, kind and property"
      columns={['At stake', 'Layer', 'Kind', 'Property', 'Open', 'Decide']}
      of={groupConflicts(all)}
    >
      {({ category, layer, kind, property, conflicts }) => {
        const [open, name] = [conflicts.filter(({ choice }) => !choice), `${layer} ${property || kind}`];
        return (
          <tr key={`${category} ${kind} ${name}`}>
            <td>{CATEGORY_TITLES[category]}</td>
            <td>{capitalized(layer)}</td>
            <td>{kind}</td>
            <td>{property}</td>
            <td className="short">
              {withCommas(open.length)} of {withCommas(conflicts.length)}
            </td>
            <td className="short">
              <span className="row unbroken">
                <button
                  type="button"
                  aria-label={`Show: ${name}`}
                  onClick={() =>
                    onFilter({ layer: [layer], kind: [kind], property: property ? [property] : undefined })
                  }
                >
                  Show
                </button>
                {open.length > 0 ? (
                  <TakeButtons {...take} conflicts={open} lead="Take" of={`: ${name}`} />
                ) : (
                  <TakeButtons {...take} conflicts={conflicts} lead="Instead" of={`: ${name}`} />
                )}
              </span>
            </td>
          </tr>
        );
      }}
    </Table>
  );
}
