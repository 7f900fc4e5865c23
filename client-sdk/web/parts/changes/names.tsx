import { Link } from 'wouter';
import { layerOf, type ObjectRef, typeLabel } from '../../../browser.ts';
import { to } from '../../app/urls.ts';

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

const QUOTED = /"(?:[^"]|"")*"(?:\."(?:[^"]|"")*")*/g;

/** The parts of the first qualified name in a text. */
export function namePartsOf(name: string): string[] {
  const qualified = name.match(QUOTED)?.[0] ?? '';
  return [...qualified.matchAll(/"((?:[^"]|"")*)"(?:\.|$)/g)].flatMap(([, part]) => part?.replaceAll('""', '"') || []);
}

/** A qualified name's last part, and the rest. A name that is made of several, as a join's is, keeps their last parts. */
export function splitName(name: string): { own: string; path: string } {
  const own = name.replace(QUOTED, (each) => namePartsOf(each).at(-1) ?? '');
  return { own, path: namePartsOf(name).slice(0, -1).join(' › ') };
}

export function LayerMark({ type }: { type: string }) {
  return <span className={`mark ${layerOf(type)}`} aria-hidden />;
}

interface NameProps {
  object: ObjectRef;
  /** Given, the name leads to the object in this version of this master. */
  link?: { master: string; at?: number | undefined } | undefined;
}

export function ObjectName({ object: { id, type, name }, link }: NameProps) {
  const { own, path } = splitName(name);
  return (
    <span className="object-name" title={name}>
      <LayerMark type={type} />
      {link ? <Link href={to.model(link.master, { at: link.at, object: id })}>{own}</Link> : <b>{own}</b>}{' '}
      <span className="muted">
        {typeLabel(type)}
        {path && ` in ${path}`}
      </span>
    </span>
  );
}
