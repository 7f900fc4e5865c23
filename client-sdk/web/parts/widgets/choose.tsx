interface ChooseProps {
  label: string;
  /** Undefined while nothing is chosen. */
  value: string | undefined;
  /** The names on offer, by what they are. */
  groups: Record<string, string[]>;
  onChange(value: string): void;
}

/** A choice among names. A value that is not among them, such as a version's number in the URL, shows too. */
export function Choose({ label, value = '', groups, onChange }: ChooseProps) {
  const filled = Object.entries(groups).filter(([, names]) => names.length > 0);
  return (
    <label className="inline">
      {label}
      <select value={value} onChange={({ target }) => onChange(target.value)}>
        {!filled.some(([, names]) => names.includes(value)) && (
          <option value={value} disabled>
            {value || 'Choose…'}
          </option>
        )}
        {filled.map(([title, names]) => (
          <optgroup key={title} label={title}>
            {names.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </optgroup>
        ))}
      </select>
    </label>
  );
}
