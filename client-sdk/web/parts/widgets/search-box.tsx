import { useQueryState } from '../../app/urls.ts';

interface SearchBoxProps {
  label: string;
  placeholder?: string;
  className?: string;
  value: string;
  onChange(value: string): void;
}

export function SearchBox({ label, placeholder = label, onChange, ...rest }: SearchBoxProps) {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={placeholder}
      onChange={({ target }) => onChange(target.value)}
      {...rest}
    />
  );
}

/** A search box whose text is kept in the URL's query, under `name`. */
export function QuerySearchBox({ name, label }: { name: string; label: string }) {
  const { query, go } = useQueryState();
  return <SearchBox label={label} value={query[name] ?? ''} onChange={(value) => go({ [name]: value }, true)} />;
}
