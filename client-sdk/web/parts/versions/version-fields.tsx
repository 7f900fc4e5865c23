import { useId } from 'react';
import { useRefNames } from '../../app/refs.ts';
import { Field } from '../widgets/form.tsx';

interface FieldProps {
  master: string;
  label: string;
  name: string;
  value: string | number | undefined;
}

/** A field for a version's number, which also suggests the tags and the branches. */
export function VersionRefField({ master, label, name, value }: FieldProps) {
  const [list, { branches, tags }] = [useId(), useRefNames(master)];
  return (
    <>
      <label className="inline">
        {label}
        <input
          key={value}
          className="version-ref"
          name={name}
          list={list}
          defaultValue={value}
          placeholder="Version, tag or branch"
          title="A version’s number, a tag or a branch"
          autoComplete="off"
          required
        />
      </label>
      <datalist id={list}>
        {[...tags, ...branches].map((each) => (
          <option key={each} value={each} />
        ))}
      </datalist>
    </>
  );
}

export function VersionField({ label, name, value }: { label: string; name: string; value: number }) {
  return (
    <Field
      key={value}
      className="inline"
      label={label}
      name={name}
      type="number"
      min={1}
      defaultValue={value}
      required
    />
  );
}
