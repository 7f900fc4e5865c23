import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { counted, typeInWords } from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { useQueryState } from '../../app/urls.ts';
import { capitalized, splitName } from '../../parts/changes/names.tsx';
import { Field, useDebounced } from '../../parts/widgets/form.tsx';
import { List } from '../../parts/widgets/lists.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';

const MOST_FOUND = 50;

interface ColumnSearchProps {
  master: string;
  at: number;
  type: string;
  /** What choosing a column will show. */
  invitation: string;
  children(column: string): ReactNode;
}

/** A search for a column of one type, and then the answer about the one that was chosen. Both are in the URL. */
export function ColumnSearch({ master, at, type, invitation, children }: ColumnSearchProps) {
  const { query, go } = useQueryState();
  const text = useDebounced(query.search?.trim() ?? '');
  return (
    <>
      <Field
        label={capitalized(typeInWords(type))}
        type="search"
        placeholder="A part of its name, or TABLE.COLUMN"
        value={query.search ?? ''}
        onChange={({ target }) => go({ search: target.value, column: '' }, !query.column)}
      />
      {query.column ? (
        children(query.column)
      ) : text ? (
        <Candidates master={master} at={at} type={type} text={text} />
      ) : (
        <Empty title={`Name a ${typeInWords(type)}`}>{invitation}</Empty>
      )}
    </>
  );
}

function Candidates(question: { master: string; at: number; type: string; text: string }) {
  const { href } = useQueryState();
  return (
    <Loaded answer={useAnswer('search', { ...question, limit: MOST_FOUND }, { keep: true })}>
      {({ objects, total }) =>
        total === 0 ? (
          <Empty title={`No ${typeInWords(question.type)} has such a name`} />
        ) : (
          <>
            <p role="status">
              {total > objects.length && `The first ${objects.length} of `}
              {counted(total, 'column')}. Choose one.
            </p>
            <List className="box list found-columns" label="Found columns" of={objects}>
              {({ id, name }) => (
                <li key={id}>
                  <Link href={href({ column: id })}>
                    <b>{splitName(name).own}</b> <span className="muted">in {splitName(name).path}</span>
                  </Link>
                </li>
              )}
            </List>
          </>
        )
      }
    </Loaded>
  );
}
