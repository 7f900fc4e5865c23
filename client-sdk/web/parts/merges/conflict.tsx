import type { ReactNode } from 'react';
import { Link } from 'wouter';
import {
  type Choice,
  firstLine,
  labelsFor,
  revealedConflict,
  type ServerConflict,
  SIDES,
  type Side,
  type SideLabels,
  takenAlong,
} from '../../../browser.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { to } from '../../app/urls.ts';
import { capitalized, ObjectName } from '../changes/names.tsx';
import { ArrivalLink } from '../versions/versions.tsx';
import { Form } from '../widgets/form.tsx';
import { ErrorNotice } from '../widgets/states.tsx';
import { WordDiff } from '../widgets/word-diff.tsx';
import { Consequences } from './consequences.tsx';
import { useTypedValue } from './typed-values.tsx';

export type ShownConflict = ServerConflict & { choice?: Choice; by?: string };

export function mayTake({ choices }: ServerConflict, side: Side, isAdministrator: boolean): boolean {
  return isAdministrator || choices[side].outside.length === 0;
}

interface ConflictProps {
  master: string;
  conflict: ShownConflict;
  labels: SideLabels;
  /** Receives the user's choice. Without it, the conflict is read-only. It resolves with whether that was taken. */
  onDecide?: (choice: Choice) => Promise<boolean>;
  /** Why the last choice was refused. */
  error?: unknown;
}

/** A conflict's original and two sides next to each other, each side with the consequences of taking it. */
export function ConflictCard({ master, conflict, labels, onDecide, error }: ConflictProps) {
  const own = labelsFor(conflict, labels);
  const { id, object, summary, published, choice, by, accepts } = conflict;
  const shown = revealedConflict(conflict);
  const isAdministrator = useIsAdministrator();
  const taken = choice && 'take' in choice ? choice.take : undefined;
  const source = published && (
    <span className="muted">
      {published.author},{' '}
      <Link href={to.version(master, published.version)}>
        version {published.version}: {firstLine(published.message)}
      </Link>
      {published.broughtBy && (
        <>
          , <ArrivalLink master={master} by={published.broughtBy} outcome="brought" />
        </>
      )}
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
        <Column title="Original">{shown.original}</Column>
        {SIDES.map((side) => (
          <Column
            key={side}
            title={own[side].phrase.replace(/^(yours$|the |as )/, capitalized)}
            isTaken={taken === side}
            foot={
              <>
                {side === 'theirs' && source}
                <Consequences of={takenAlong([conflict], side, labels)} />
                {onDecide && (
                  <button
                    type="button"
                    aria-pressed={taken === side}
                    disabled={!mayTake(conflict, side, isAdministrator)}
                    onClick={() => onDecide({ take: side })}
                  >
                    Take {own[side].phrase}
                  </button>
                )}
              </>
            }
          >
            {shownValue(shown, side)}
          </Column>
        ))}
      </div>
      {onDecide && accepts ? (
        <OwnValueForm conflict={conflict} labels={labels} onDecide={onDecide} />
      ) : (
        ownText(choice) !== undefined && (
          <p className="own">
            Settled with {accepts === 'value' ? 'the value' : 'the new name'}{' '}
            <code className="text">{ownText(shown.choice)}</code>
          </p>
        )
      )}
      <ErrorNotice error={error} />
    </article>
  );
}

function OwnValueForm({
  conflict,
  labels,
  onDecide,
}: Required<Pick<ConflictProps, 'conflict' | 'labels' | 'onDecide'>>) {
  const [[typed, keep], own, isValue] = [
    useTypedValue(conflict),
    ownText(conflict.choice),
    conflict.accepts === 'value',
  ];
  const text = typed ?? own ?? '';
  const use = async () => (await onDecide(isValue ? { value: text } : { rename: text })) && keep(undefined);
  return (
    <Form className="own row" onSubmit={use}>
      <label className="inline grow">
        {isValue ? 'Or a value of your own' : `Or keep both, and rename ${labels.ours.phrase}`}
        <textarea
          className="grow"
          rows={1}
          value={text}
          onChange={({ target: { value } }) => keep(value === (own ?? '') ? undefined : value)}
          required
        />
      </label>
      {typed?.trim() && (
        <>
          <span className="badge warning">Not used yet</span>
          <button type="button" onClick={() => keep(undefined)}>
            Drop it
          </button>
        </>
      )}
      <button type="submit" aria-pressed={own !== undefined && typed === undefined}>
        {isValue ? 'Use this value' : 'Use this name'}
      </button>
    </Form>
  );
}

function ownText(choice: Choice | undefined): string | undefined {
  return choice && !('take' in choice) ? Object.values(choice)[0] : undefined;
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
