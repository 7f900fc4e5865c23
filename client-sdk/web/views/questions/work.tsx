import { Link } from 'wouter';
import { type CsvCell, counted, firstLine, projectsText, typeLabel, unique, type WorkInfo } from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { to } from '../../app/urls.ts';
import { ObjectName } from '../../parts/changes/names.tsx';
import { CheckoutRow } from '../../parts/team/checkouts.tsx';
import { List, ShowMore } from '../../parts/widgets/lists.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';
import { Time } from '../../parts/widgets/time.tsx';
import { AnswerSummary, Question } from './question.tsx';

export function WhoIsWorking({ master }: { master: string }) {
  return (
    <Question master={master} title="Who is working on what?">
      <Loaded answer={useAnswer('listWork', { master })}>
        {({ work }) =>
          work.length === 0 ? (
            <Empty title="Nobody has anything out" />
          ) : (
            <>
              <AnswerSummary file={[master, 'work']} sheet={() => sheetOf(work)}>
                <b>{counted(work.length, 'checkout is', 'checkouts are')} open</b>, of{' '}
                {counted(unique(work.map(({ checkout }) => checkout.user)).length, 'person', 'people')}. Edits are known
                only of those who run the app or <code>mud watch</code>.
              </AnswerSummary>
              <ShowMore of={work.toSorted((one, other) => other.edits.length - one.edits.length)} first={50}>
                {(each) => <Work key={each.checkout.id} {...each} />}
              </ShowMore>
            </>
          )
        }
      </Loaded>
    </Question>
  );
}

function Work({ checkout, edits, lastVersion }: WorkInfo) {
  const { master, user } = checkout;
  return (
    <section className="box">
      <header>
        <CheckoutRow {...checkout} />
      </header>
      <List
        className="lines"
        label={`Edits of ${user}`}
        of={edits.toSorted((one, other) => other.others.length - one.others.length)}
        first={5}
        empty={null}
      >
        {({ object, others }) => (
          <li key={object.id}>
            <ObjectName object={object} />{' '}
            {others.length > 0 && <span className="badge warning">also {others.join(', ')}</span>}
          </li>
        )}
      </List>
      <p className="padded muted">
        {edits.length === 0 && 'No edit is reported. '}
        {lastVersion ? (
          <>
            Last published <Time of={lastVersion.time} />:{' '}
            <Link href={to.version(master, lastVersion.version)}>{firstLine(lastVersion.message)}</Link>
          </>
        ) : (
          `${user} has published nothing yet.`
        )}
      </p>
    </section>
  );
}

/** The CSV rows: one for each edited object, and one for each checkout that has reported none. */
function sheetOf(work: WorkInfo[]): CsvCell[][] {
  const rows = work.flatMap(
    ({ checkout: { id, user, branch, projects, opened, version, behind, conflictCount }, edits, lastVersion }) => {
      const start = [
        user,
        id,
        projectsText(projects),
        opened,
        version,
        behind,
        conflictCount,
        lastVersion?.time,
        branch,
      ];
      const edited = edits.map(({ object, others }) => [typeLabel(object.type), object.name, others.join(', ')]);
      return (edited.length > 0 ? edited : [[null, null, null]]).map((edit) => [...start, ...edit]);
    },
  );
  const ofCheckout = [
    'user',
    'checkout',
    'projects',
    'opened (UTC)',
    'version',
    'behind',
    'conflicts',
    'last published (UTC)',
    'branch',
  ];
  return [[...ofCheckout, 'type', 'edited object', 'also edited by'], ...rows];
}
