/** Notices that say who must do what for a stopped command to go on, since a decision changes nothing by itself. */

import { Link, useLocation } from 'wouter';
import { type CheckoutInfo, counted, projectsText, type ServerConflict } from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { useBranch } from '../../app/refs.ts';
import { useUser } from '../../app/session.tsx';
import { to } from '../../app/urls.ts';
import { useFolderOf } from '../../local/api.ts';
import { branchText } from '../team/lock.tsx';
import { Time } from '../widgets/time.tsx';
import { TypedValuesNote } from './typed-values.tsx';

export type Stopped = NonNullable<CheckoutInfo['stopped']>;

const STEPS: Record<Stopped['action'], { missing: string; effect: string }> = {
  publish: { missing: 'Nothing is published yet.', effect: 'That makes the version with these decisions.' },
  propose: { missing: 'Nothing is proposed yet.', effect: 'That sends the changes for review, with these decisions.' },
  refresh: {
    missing: 'The folder is not up to date yet.',
    effect: 'That writes these decisions into the folder, and publishes nothing.',
  },
};

/** The command line that repeats a stopped command. It has a name only if every shell takes that as it is in quotes. */
function commandOf(stopped: Stopped): string {
  if (stopped.action !== 'refresh')
    return `mud ${stopped.action} -m "MESSAGE"${stopped.withConnections ? ' --with-connections' : ''}${stopped.allowMassDelete ? ' --allow-mass-delete' : ''}`;
  if (stopped.include.length === 0) return 'mud refresh';
  const names = stopped.include.map((name) => name.replaceAll('"', ''));
  return `mud include ${names.map((name) => (/^[\p{L}\p{N}_][\p{L}\p{N}_ .:-]*$/u.test(name) ? `"${name}"` : 'NAME')).join(' ')}`;
}

/** What is left to do when all of a checkout's conflicts are decided. */
export function NextStep({
  checkout: { id, master, branch, user },
  stopped,
  typed,
}: {
  checkout: CheckoutInfo;
  stopped: Stopped;
  /** The conflicts with a value that is typed and not used. */
  typed: ServerConflict[];
}) {
  const isOwn = useUser().name === user;
  const holder = useBranch(master, branch)?.lock.holder;
  const { missing, effect } = STEPS[stopped.action];
  if (typed.length > 0)
    return (
      <section className="notice warning" role="status" aria-label="Next step">
        <TypedValuesNote of={typed} />
      </section>
    );
  return (
    <section className="notice success" role="status" aria-label="Next step">
      <strong>All is decided. {missing}</strong>
      <span>
        {isOwn ? 'Next, run' : `Next, ${user} must run`} <code className="secret">{commandOf(stopped)}</code> in the
        checkout’s folder. {effect} {!isOwn && `Nobody else can. The page reminds ${user} at the next visit. `}
        Until then, a decision can be changed.
      </span>
      {holder?.checkout === id && holder.expires && (
        <span>
          Meanwhile {branchText(master, branch)} stays locked for everyone else. The lease ends{' '}
          <Time of={holder.expires} />.
        </span>
      )}
    </section>
  );
}

/** Reminders of the user's own stopped commands, shown above every view. */
export function Reminders({ master }: { master: string }) {
  const [{ name }, [path]] = [useUser(), useLocation()];
  const folderOf = useFolderOf();
  const checkouts = useAnswer('listCheckouts', { master }).data?.checkouts ?? [];
  return checkouts.map((checkout) => {
    const { id, branch, user, projects, conflictCount, stopped } = checkout;
    const page = to.conflicts(checkout);
    const isShown = [page, to.checkouts(master)].some((href) => href.split('?')[0] === path);
    // The page of one of the app's folders says this itself, and has the buttons to go on.
    if (user !== name || !stopped || isShown || folderOf(id)) return null;
    const what = `${stopped.action} of ${projectsText(projects)} in ${branchText(master, branch)}`;
    return (
      <aside
        key={id}
        className={`notice row ${conflictCount > 0 ? 'warning' : 'info'}`}
        aria-label={`Your stopped ${stopped.action} (${id})`}
      >
        {conflictCount > 0 ? (
          <span className="grow">
            Your {what} waits for you: <b>{counted(conflictCount, 'conflict is', 'conflicts are')} open</b>.
          </span>
        ) : (
          <span className="grow">
            The conflicts of your {what} are decided. To finish it, run <code>{commandOf(stopped)}</code> in its folder.
          </span>
        )}
        <Link className={conflictCount > 0 ? 'button primary' : 'button'} href={page}>
          {conflictCount > 0 ? 'Decide now' : 'See the decisions'}
        </Link>
      </aside>
    );
  });
}
