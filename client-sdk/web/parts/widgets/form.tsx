import { type ComponentProps, type ReactNode, useEffect, useState } from 'react';
import { useConfirm } from './outdated.tsx';

interface FormProps {
  className?: string;
  label?: string;
  onSubmit(fields: Record<string, string | undefined>, form: HTMLFormElement): void;
  children: ReactNode;
}

export function Form({ className, label, onSubmit, children }: FormProps) {
  return (
    <form
      className={className}
      aria-label={label}
      onSubmit={(event) => {
        event.preventDefault();
        const fields = [...new FormData(event.currentTarget)].map(([name, value]) => [name, String(value)]);
        onSubmit(Object.fromEntries(fields), event.currentTarget);
      }}
    >
      {children}
    </form>
  );
}

/** A labelled input. `className` is the label's, and all other props are the input's. */
export function Field({ label, className, ...input }: { label: string } & ComponentProps<'input'>) {
  return (
    <label className={className}>
      {label}
      <input {...input} />
    </label>
  );
}

export function Checkbox({ label, ...input }: { label: string } & ComponentProps<'input'>) {
  return (
    <label className="inline">
      <input type="checkbox" {...input} />
      {label}
    </label>
  );
}

/** The options of a select: for each, its value, or its value and its text. */
type OptionList = readonly (string | readonly [value: string, text: string])[];

export function Options({ of }: { of: OptionList }) {
  return of
    .map((option) => (typeof option === 'string' ? [option, option] : option))
    .map(([value, text]) => (
      <option key={value} value={value}>
        {text}
      </option>
    ));
}

interface SelectProps {
  label: string;
  value: string | undefined;
  options: OptionList;
  onChange(value: string): void;
}

/** A select with an accessible name and no visible label. */
export function Select({ label, value, options, onChange }: SelectProps) {
  return (
    <select aria-label={label} value={value} onChange={({ target }) => onChange(target.value)}>
      <Options of={options} />
    </select>
  );
}

/** A form's main button. */
export function Submit(props: ComponentProps<'button'>) {
  return <button type="submit" className="primary" {...props} />;
}

type ConfirmProps = { question: string; onConfirm(): void } & ComponentProps<'button'>;

/** A button that asks for confirmation, for an action that cannot be undone. */
export function Confirm({ question, onConfirm, ...button }: ConfirmProps) {
  const ask = useConfirm();
  return <button type="button" className="danger" onClick={() => ask(question) && onConfirm()} {...button} />;
}

/** The value, once it has stopped changing. */
export function useDebounced<T>(value: T): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), 200);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

interface NameSelectProps {
  label: string;
  /** The chosen name, or undefined while there is none. */
  value: string | undefined;
  /** The names to choose from, by the title of their group. */
  groups: Record<string, string[]>;
  onChange(value: string): void;
}

/** A labelled select of names. A value that is not among them, such as a version's number in the URL, shows too. */
export function NameSelect({ label, value = '', groups, onChange }: NameSelectProps) {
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
            <Options of={names} />
          </optgroup>
        ))}
      </select>
    </label>
  );
}
