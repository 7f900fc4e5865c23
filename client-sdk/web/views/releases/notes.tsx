import { Link } from 'wouter';
import {
  isWithoutEffect,
  type NotesItem,
  type NotesSection,
  notesMarkdown,
  notesOutline,
  type Output,
} from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { to, useQueryState, useTitle } from '../../app/urls.ts';
import { VersionRefField } from '../../parts/versions/version-fields.tsx';
import { download } from '../../parts/widgets/download.ts';
import { Form } from '../../parts/widgets/form.tsx';
import { List, ShowMore } from '../../parts/widgets/lists.tsx';
import { Loaded } from '../../parts/widgets/states.tsx';

export function Notes({ master, branch }: { master: string; branch: string }) {
  const { query, go } = useQueryState();
  const { from = '1', to: until = branch } = query;
  useTitle(`Release notes of ${master}`);
  return (
    <>
      <div className="row">
        <h1 className="grow">Release notes</h1>
        <Form className="row" onSubmit={(fields) => go({ from: fields.from?.trim(), to: fields.to?.trim() })}>
          <VersionRefField master={master} label="From" name="from" value={from} />
          <VersionRefField master={master} label="to" name="to" value={until} />
          <button type="submit">Show</button>
        </Form>
      </div>
      <Loaded answer={useAnswer('getNotes', { master, from, to: until })}>
        {(notes) => <NotesView notes={notes} />}
      </Loaded>
    </>
  );
}

function NotesView({ notes }: { notes: Output<'getNotes'> }) {
  const { master, from, to: until, effects } = notes;
  const { lead, sections = [] } = notesOutline(notes);
  const save = () => download([master, 'notes', from, 'to', until], 'md', `${notesMarkdown(notes)}\n`);
  return (
    <>
      <div className={`notice row ${effects && isWithoutEffect(effects) ? 'info' : 'warning'}`}>
        <span className="grow" role="status">
          <b>
            From version {from} to {until}.
          </b>{' '}
          {lead}
        </span>
        <Link className="button" href={to.compare(master, from, until)}>
          All changes
        </Link>
        <button type="button" onClick={save}>
          Download Markdown
        </button>
      </div>
      {sections.map(({ heading, items = [], sections: parts = [] }) => (
        <section key={heading} className="stack notes" aria-label={heading}>
          <h2>{heading}</h2>
          {items.length > 0 && (
            <div className="box">
              <Items items={items} />
            </div>
          )}
          <ShowMore of={parts} first={20}>
            {(part) => <Part key={part.heading} {...part} />}
          </ShowMore>
        </section>
      ))}
    </>
  );
}

function Part({ heading, items = [] }: NotesSection) {
  return (
    <div className="box">
      <header>
        <h3>{heading}</h3>
      </header>
      <Items items={items} />
    </div>
  );
}

function Items({ items }: { items: NotesItem[] }) {
  return (
    <List className="lines" of={items} first={10}>
      {([first, ...below], index) => (
        <li key={index}>
          {first}
          {below.map((line) => (
            <p key={line} className="finding">
              {line}
            </p>
          ))}
        </li>
      )}
    </List>
  );
}
