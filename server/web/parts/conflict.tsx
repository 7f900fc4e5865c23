import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { type Choice, firstLine, type ServerConflict, type Side } from '../../../client-sdk/browser.ts';
import { to } from '../app/places.ts';
import { useIsAdministrator } from '../app/session.tsx';
import { Form } from './form.tsx';
import { capitalized, ObjectName } from './names.tsx';
import { Some } from './paging.tsx';
import { WordDiff } from './word-diff.tsx';

export type ShownConflict = ServerConflict & { choice?: Choice; by?: string };

/** What the two sides are called, as in "Take yours". */
export type SideNames = Record<Side, string>;

export const SIDES: Side[] = ['ours', 'theirs'];

export function mayTake({ choices }: ServerConflict, side: Side, isAdministrator: boolean): boolean {
  return isAdministrator || choices[side].outside.length === 0;
}

interface ConflictProps {
  master: string;
  conflict: ShownConflict;
  names: SideNames;
  /** Without it, the conflict is only shown. */
  onDecide?: (choice: Choice) => void;
}

/** The original and the two sides next to each other, each with what it takes along. */
export function ConflictCard({ master, conflict, names, onDecide }: ConflictProps) {
  const { id, object, summary, original, published, choice, by, accepts } = conflict;
  const isAdministrator = useIsAdministrator();
  const taken = choice && 'take' in choice ? choice.take : undefined;
  const own = choice && !('take' in choice) ? Object.values(choice)[0] : undefined;
  const source = published && (
    <span className="muted">
      {published.author},{' '}
      <Link href={to.version(master, published.version)}>
        version {published.version}: {firstLine(published.message)}
      </Link>
    </span>
  );
  return (
    <article className="box conflict" aria-label={`Conflict ${id}`}>
      <header className="row">
        <span className="grow">
          <ObjectName object={object} />
          <span className="summary">{capitalized(summary)}</span>
        </span>
        <span className={`badge ${choice ? 'success' : 'danger'}`}>
          {choice ? `Decided${by ? ` by ${by}` : ''}` : 'Open'}
        </span>
      </header>
      <div className="sides">
        <Column title="Original">{original}</Column>
        {SIDES.map((side) => (
          <Column
            key={side}
            title={names[side].replace(/^(yours$|the )/, capitalized)}
            isTaken={taken === side}
            foot={
              <>
                {side === 'theirs' && source}
                <Consequences
                  subject={conflict.kind === 'deletion' ? object.id : undefined}
                  {...conflict.choices[side]}
                />
                {onDecide && (
                  <button
                    type="button"
                    aria-pressed={taken === side}
                    disabled={!mayTake(conflict, side, isAdministrator)}
                    onClick={() => onDecide({ take: side })}
                  >
                    Take {names[side]}
                  </button>
                )}
              </>
            }
          >
            {shownValue(conflict, side)}
          </Column>
        ))}
      </div>
      {onDecide && accepts ? (
        <Form
          className="own row unbroken"
          onSubmit={({ own: text = '' }) => onDecide(accepts === 'value' ? { value: text } : { rename: text })}
        >
          <label className="inline grow">
            {accepts === 'value' ? 'Or a value of your own' : `Or keep both, and rename ${names.ours}`}
            <textarea name="own" className="grow" rows={1} defaultValue={own} required />
          </label>
          <button type="submit" aria-pressed={own !== undefined}>
            {accepts === 'value' ? 'Use this value' : 'Use this name'}
          </button>
        </Form>
      ) : (
        own !== undefined && (
          <p className="own">
            Settled with {accepts === 'value' ? 'the value' : 'the new name'} <code className="text">{own}</code>
          </p>
        )
      )}
    </article>
  );
}

function shownValue({ kind, original, ours, theirs }: ServerConflict, side: Side): ReactNode {
  const value = side === 'ours' ? ours : theirs;
  return kind === 'property' && original !== null && value !== null ? (
    <WordDiff before={original} after={value} show="after" />
  ) : (
    value
  );
}

function Column({
  title,
  isTaken,
  foot,
  children,
}: {
  title: string;
  isTaken?: boolean;
  foot?: ReactNode;
  children: ReactNode;
}) {
  return (
    <section className={isTaken ? 'side taken' : 'side'}>
      <h3>
        {title} {isTaken && '✓'}
      </h3>
      <div className="value">{children ?? <i className="muted">none</i>}</div>
      {foot}
    </section>
  );
}

/** That a deletion deletes its `subject` goes without saying. */
function Consequences({
  subject,
  effects,
  outside,
}: ServerConflict['choices'][Side] & { subject: string | undefined }) {
  return (
    <>
      <Some of={effects.filter(({ action, object }) => action === 'changes' || object.id !== subject)} first={5}>
        {(shown) =>
          shown.length > 0 && (
            <ul className="effects" aria-label="This choice also">
              {shown.map(({ action, object, properties }) => (
                <li key={`${action} ${object.id}`}>
                  Also {action} {properties.length > 0 && `the ${properties.join(', ')} of `}
                  <ObjectName object={object} />
                </li>
              ))}
            </ul>
          )
        }
      </Some>
      {outside.length > 0 && (
        <span className="notice warning">This reaches outside the subset, so only an administrator may choose it.</span>
      )}
    </>
  );
}
