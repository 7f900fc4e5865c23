/** Adds a list of people with their grants, as when a team moves to mud. It only adds, so it is safe to repeat. */
import { firstFew, type Input, userName } from '../../../client-sdk/index.ts';
import { groupBy, MudError, type NonEmpty, unique } from '../../../merge-engine/basics.ts';
import type { Project } from '../../../merge-engine/index.ts';
import { caseFolded } from '../../storage/case-folded.ts';
import { recheckUser } from '../access.ts';
import { runAtVersion } from '../browsing/objects.ts';
import type { Context, Handler } from '../context.ts';
import { invite } from './accounts.ts';

type Row = Input<'importUsers'>['users'][number];

const MOST_NAMED = 20;

export const importUsers: Handler<'importUsers'> = async ({ users: rows, dryRun, ...input }, context) => {
  const { state, masters, audit, events } = context;
  const master = masters.get(input.master).name;
  const projects = await runAtVersion(context, { master }, 'projects', {});
  recheckUser(context, 'admin');
  const planned = [...groupBy(rows, ({ name }) => caseFolded(name)).values()].map((own) =>
    planFor(context, master, own, projects),
  );
  const faults = planned.flatMap((each) => each.faults);
  if (faults.length > 0)
    throw new MudError(
      'input/bad-user-list',
      ['Nobody was added.', ...firstFew(faults, MOST_NAMED)].join('\n  '),
      `Correct the list. The projects are ${projects.map(({ name }) => `"${name}"`).join(', ') || 'none yet'}.`,
      { faults },
    );
  const apply = ({ user, isNew, grants }: (typeof planned)[number]) => {
    if (isNew) {
      state.accounts.add(user.name, user.role);
      audit('add user', `${user.name} as ${user.role}`);
    }
    for (const { project, isLead, was } of grants) {
      state.grants.add(master, project.id, user.name);
      if (isLead) state.grants.setLead(master, project.id, user.name, true);
      audit('grant', `${isLead ? 'the lead of ' : ''}"${project.name}" of ${master} to ${user.name}, who was ${was}`);
    }
    return isNew ? invite(context, user.name) : undefined;
  };
  const invitations = dryRun ? [] : state.database.transaction(() => planned.map(apply));
  if (!dryRun) events.emit('access');
  return {
    users: planned.map(({ user, isNew, grants }, index) => ({
      ...user,
      isNew,
      grants: grants.map(({ project, isLead }) => ({ project: project.name, isLead })),
      invitation: invitations[index],
    })),
  };
};

/** What one user's rows would add, and what is wrong with them. */
function planFor({ state }: Context, master: string, rows: NonEmpty<Row>, projects: Project[]) {
  const [{ name }] = rows;
  const existing = state.accounts.find(name);
  const role = existing?.role ?? rows.find((row) => row.role)?.role ?? 'developer';
  const user = existing ?? { name, role, disabled: false };
  const find = (typed: string) =>
    projects.find((each) => each.name === typed) ??
    projects.find((each) => caseFolded(each.name) === caseFolded(typed));
  const faults = rows.flatMap((row) => {
    const named = [...(row.projects ?? []), ...(row.leads ?? [])];
    const causes = [
      !existing && userName.safeParse(name).error?.issues.map(({ message }) => `the name "${name}" ${message}`),
      row.role &&
        row.role !== role &&
        `${user.name} ${existing ? 'has' : 'is listed before with'} the role ${role}, and not ${row.role}`,
      ...named.map((typed) => !find(typed) && `there is no project "${typed}"`),
    ];
    return causes.flat().flatMap((cause) => (cause ? `${row.row ? `Row ${row.row}` : name}: ${cause}.` : []));
  });
  const listed = (list: 'projects' | 'leads') =>
    rows.flatMap((row) => row[list] ?? []).flatMap((typed) => find(typed) ?? []);
  const [granted, led] = [state.grants.projectsOf(master, user.name), state.grants.projectsLedBy(master, user.name)];
  const grants = unique([...listed('projects'), ...listed('leads')]).flatMap((project) => {
    const [isLead, isMember] = [listed('leads').includes(project), granted.includes(project.id)];
    const isHeld = isLead ? led.includes(project.id) : isMember;
    return isHeld ? [] : { project, isLead, was: isMember ? 'a member' : 'no member' };
  });
  return { user, isNew: !existing, grants, faults };
}
