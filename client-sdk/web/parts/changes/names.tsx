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

/** A qualified name's last part and its path. A name made of several, as a join's is, keeps each one's last part. */
export function splitName(name: string): { own: string; path: string } {
  const own = name.replace(QUOTED, (each) => namePartsOf(each).at(-1) ?? '');
  return { own, path: namePartsOf(name).slice(0, -1).join(' › ') };
}

export function LayerMark({ type }: { type: string }) {
  return <span className={`mark ${layerOf(type)}`} aria-hidden />;
}

interface NameProps {
  object: ObjectRef;
  /** The master and version in which the name links to the object. Without it, the name is no link. */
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
