import { useState } from 'react';
import { Link } from 'wouter';
import { counted, groupBy, type Output, type User, wordMatcher } from '../../../browser.ts';
import { client, useAnswer, useRefetchingMutation } from '../../app/api.ts';
import { to, useQueryState, useTitle } from '../../app/urls.ts';
import { QuerySearchBox } from '../../parts/widgets/search-box.tsx';
import { Empty, ErrorNotice, Loaded } from '../../parts/widgets/states.tsx';
import { MasterChoice, NoMaster, useChosenMaster } from './master-choice.tsx';

type Project = Output<'editGrants'>;

interface Grant {
  project: Project;
  user: string;
  /** Whether this makes the user a lead of the project, which needs the ordinary grant too. */
  lead?: boolean;
}

export function Grants() {
  useTitle('Grants');
  const { query } = useQueryState();
  const master = useChosenMaster();
  const users = useAnswer('listUsers', {});
  const projects = useAnswer(
    'listProjects',
    { master: master ?? '', branch: query.branch },
    { enabled: master !== undefined },
  );
  return (
    <>
      <div className="row">
        <h1 className="grow">Grants</h1>
        <MasterChoice label="Projects of the master" />
        <QuerySearchBox name="user" label="Find a user" />
        <QuerySearchBox name="project" label="Find a project" />
      </div>
      {master === undefined ? (
        <NoMaster />
      ) : (
        <Loaded answer={users}>
          {(people) => (
            <Loaded answer={projects}>
              {(work) => <Matrix key={`${master} ${query.branch}`} master={master} {...people} {...work} />}
            </Loaded>
          )}
        </Loaded>
      )}
    </>
  );
}

/** The unsaved edits to grants. Only the edits are kept, so saving never undoes what another administrator did. */
function useGrantEdits(master: string, all: Grant[]) {
  const { branch } = useQueryState().query;
  const [ticks, setTicks] = useState<ReadonlyMap<string, boolean>>(new Map());
  const keyOf = ({ project, user, lead = false }: Grant) => `${project.id} ${user} ${lead}`;
  const isSaved = ({ project, user, lead }: Grant) => (lead ? project.leads : project.grants).includes(user);
  const isOn = (grant: Grant) => ticks.get(keyOf(grant)) ?? isSaved(grant);
  const leads = all.filter(isOn).map((grant) => ({ ...grant, lead: true }));
  const unsaved = [...all, ...leads].filter((grant) => isOn(grant) !== isSaved(grant));
  const save = useRefetchingMutation(async (grants: Grant[]) => {
    for (const [lead, some] of groupBy(grants, (grant) => grant.lead))
      for (const [project, own] of groupBy(some, (grant) => grant.project.id)) {
        const usersWith = (wanted: boolean) => own.filter((grant) => isOn(grant) === wanted).map(({ user }) => user);
        await client.call('editGrants', {
          master,
          branch,
          project,
          lead,
          add: usersWith(true),
          remove: usersWith(false),
        });
      }
  });
  const discard = () => setTicks(new Map());
  const tick = (grants: Grant[], wanted: boolean) => {
    const next = new Map(ticks);
    for (const grant of grants) wanted === isSaved(grant) ? next.delete(keyOf(grant)) : next.set(keyOf(grant), wanted);
    setTicks(next);
  };
  return { isOn, tick, unsaved, discard, saving: save, save: () => save.mutate(unsaved, { onSuccess: discard }) };
}

function Matrix({ master, users, projects }: { master: string; users: User[]; projects: Project[] }) {
  const { query } = useQueryState();
  const offered = users.filter(
    ({ name, role }) => role === 'developer' || projects.some(({ grants }) => grants.includes(name)),
  );
  const grantsOf = (some: User[], of: Project[]) =>
    some.flatMap(({ name: user }) => of.map((project) => ({ project, user })));
  const { isOn, tick, unsaved, discard, saving, save } = useGrantEdits(master, grantsOf(offered, projects));
  const matching = <T extends { name: string }>(all: T[], typed = '') =>
    all.filter(({ name }) => wordMatcher(typed)(name));
  const [rows, columns] = [matching(offered, query.user), matching(projects, query.project)];
  const box = (label: string, grants: Grant[], disabled = false) => (
    <input
      type="checkbox"
      aria-label={label}
      disabled={disabled}
      checked={grants.every(isOn)}
      ref={(input) => void (input && Object.assign(input, { indeterminate: grants.some(isOn) && !grants.every(isOn) }))}
      onChange={({ target }) => tick(grants, target.checked)}
    />
  );
  if (projects.length === 0)
    return (
      <Empty title="There is no project yet">
        <Link href={to.project(master)}>Define one</Link>
      </Empty>
    );
  if (offered.length === 0) return <NoDeveloper />;
  const grants = unsaved.filter(({ lead }) => !lead);
  const [given, leadCount] = [grants.filter(isOn).length, unsaved.length - grants.length];
  return (
    <fieldset className="stack bare" disabled={saving.isPending}>
      <div className="row">
        <p className="grow" role="status">
          {unsaved.length > 0 ? (
            <b>
              Not saved:{' '}
              {grants.length > 0 && `${counted(given, 'grant')} to give, and ${grants.length - given} to take back. `}
              {leadCount > 0 && `${counted(leadCount, 'lead')} to change.`}
            </b>
          ) : saving.isSuccess ? (
            'Saved. It holds at once, for open checkouts too.'
          ) : (
            <span className="muted">
              Tick who may check out what, and who approves as a lead. A box beside a name ticks its whole row or
              column.
            </span>
          )}
        </p>
        <button type="button" disabled={unsaved.length === 0} onClick={discard}>
          Discard
        </button>
        <button type="button" className="primary" disabled={unsaved.length === 0} onClick={save}>
          Save grants
        </button>
      </div>
      <ErrorNotice error={saving.error} />
      {rows.length === 0 || columns.length === 0 ? (
        <Empty title="Nothing has such a name" />
      ) : (
        <div className="box matrix">
          <table aria-label={`Grants in ${master}`}>
            <thead>
              <tr>
                <th scope="col">User</th>
                {columns.map((project) => (
                  <th key={project.id} scope="col">
                    <div>{project.name}</div>
                    {box(`${project.name} for all shown`, grantsOf(rows, [project]))}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((user) => (
                <tr key={user.name}>
                  <th scope="row">
                    {box(`All shown for ${user.name}`, grantsOf([user], columns))} {user.name}{' '}
                    {(user.disabled || user.role !== 'developer') && (
                      <span className="badge">{user.disabled ? 'disabled' : user.role}</span>
                    )}
                  </th>
                  {grantsOf([user], columns).map((grant) => (
                    <td
                      key={grant.project.id}
                      className={
                        unsaved.some((each) => each.project === grant.project && each.user === user.name)
                          ? 'unsaved'
                          : undefined
                      }
                    >
                      {box(`${grant.project.name} for ${user.name}`, [grant])}
                      {/* biome-ignore lint/a11y/noLabelWithoutControl: `box` makes the control. */}
                      <label className="inline muted">
                        {box(`${user.name} leads ${grant.project.name}`, [{ ...grant, lead: true }], !isOn(grant))} lead
                      </label>
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </fieldset>
  );
}

export function NoDeveloper() {
  return (
    <Empty title="There is no developer yet">
      <Link href="/people">Add one</Link>
    </Empty>
  );
}
