import type { ObjectRef } from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { ObjectName } from '../../parts/changes/names.tsx';
import { Disclosure } from '../../parts/widgets/disclosure.tsx';

interface ContainersProps {
  where: { master: string; at: string };
  chosen: string[];
  onTick(id: string, isOn: boolean): void;
}

/** The business models and databases that a project holds without their tables, as a new star needs. */
export function Containers(props: ContainersProps) {
  const summary = (
    <>
      For a new star: business models and databases{' '}
      {props.chosen.length > 0 && <span className="badge info">{props.chosen.length}</span>}
    </>
  );
  return (
    <div className="box">
      <Disclosure summary={summary} startsOpen={props.chosen.length > 0}>
        <Checklist {...props} />
      </Disclosure>
    </div>
  );
}

function Checklist({ where, chosen, onTick }: ContainersProps) {
  const answers = [
    useAnswer('listNodes', { ...where, layer: 'logical' }),
    useAnswer('listNodes', { ...where, layer: 'physical' }),
  ];
  const offered: ObjectRef[] = answers
    .flatMap(({ data }) => data?.nodes ?? [])
    .filter(({ type }) => type === 'BusinessModel' || type === 'Database');
  return (
    <fieldset className="stack members" aria-label="Business models and databases">
      <p className="muted">
        Each comes without its tables. A database brings its connection pools, with their passwords.
      </p>
      <div>
        {offered.map((object) => (
          <label key={object.id} className="inline">
            <input
              type="checkbox"
              checked={chosen.includes(object.id)}
              onChange={({ target }) => onTick(object.id, target.checked)}
            />
            <ObjectName object={object} />
          </label>
        ))}
      </div>
    </fieldset>
  );
}
