import { Link } from 'wouter';
import { useAction, useAnswer } from '../../app/api.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { to } from '../../app/urls.ts';
import { useConfirm } from '../../parts/widgets/outdated.tsx';
import { ErrorNotice, Loaded } from '../../parts/widgets/states.tsx';
import { NoDeveloper } from '../administration/grants.tsx';

interface GrantsProps {
  master: string;
  branch: string;
  project: string;
  grants: string[];
  leads: string[];
}

export function Grants({ master, branch, project, grants, leads }: GrantsProps) {
  const isAdministrator = useIsAdministrator();
  const users = useAnswer('listUsers', {}, { enabled: isAdministrator });
  const [edit, ask] = [useAction('editGrants'), useConfirm()];
  if (!isAdministrator)
    return (
      <p className="muted">
        Granted to {grants.join(', ') || 'nobody'}. {leads.length > 0 && `Led by ${leads.join(', ')}.`}
      </p>
    );
  const set = (user: string, lead: boolean, isOn: boolean) => {
    const endsLead = !isOn && !lead && leads.includes(user);
    if (endsLead && !ask(`Take the project from ${user}, who then no longer leads it either?`)) return;
    edit.mutate({ master, branch, project, lead, [isOn ? 'add' : 'remove']: [user] });
  };
  const box = (user: string, lead: boolean) => (
    <label key={user} className="inline">
      <input
        type="checkbox"
        aria-label={lead ? `${user} leads` : undefined}
        checked={(lead ? leads : grants).includes(user)}
        onChange={({ target }) => set(user, lead, target.checked)}
      />
      {user}
    </label>
  );
  return (
    <>
      <div className="row">
        <h2 className="grow">Granted to</h2>
        <Link href={to.grants({ master })}>All grants</Link>
      </div>
      <ErrorNotice error={edit.error} />
      <Loaded answer={users}>
        {(answer) => {
          const offered = answer.users.filter(({ name, role }) => role === 'developer' || grants.includes(name));
          if (offered.length === 0) return <NoDeveloper />;
          return (
            <fieldset className="box padded row" aria-label="Granted to">
              {offered.map(({ name }) => box(name, false))}
            </fieldset>
          );
        }}
      </Loaded>
      {grants.length > 0 && (
        <>
          <h2>Leads, who approve its proposals</h2>
          <fieldset className="box padded row" aria-label="Leads">
            {grants.map((name) => box(name, true))}
          </fieldset>
        </>
      )}
    </>
  );
}
