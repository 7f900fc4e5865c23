import { type ReactNode, useEffect, useState } from 'react';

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

/** A button for what cannot be undone. It asks first. */
export function Confirm({
  question,
  onConfirm,
  children,
}: {
  question: string;
  onConfirm(): void;
  children: ReactNode;
}) {
  return (
    <button type="button" className="danger" onClick={() => confirm(question) && onConfirm()}>
      {children}
    </button>
  );
}

/** The value, once it has stopped changing. */
export function useSettled<T>(value: T): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), 200);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
