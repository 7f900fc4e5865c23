import { workWithoutProjectText } from '../../../client-sdk/index.ts';
import { MudError, unique } from '../../../merge-engine/basics.ts';
import type { Project } from '../../../merge-engine/index.ts';
import type { ProjectChange, ProjectWithContainers } from '../../jobs/projects.ts';
import { recheckUser } from '../access.ts';
import { runAtVersion } from '../browsing/objects.ts';
import type { Context, Handler, Handlers } from '../context.ts';
import { hashOf } from '../fingerprints.ts';
import { makeVersion } from '../new-version.ts';

const VERBS = { add: 'Add', edit: 'Change', remove: 'Remove' };

function containersIn({ masters, state }: Context, master: string) {
  return { containers: state.containers.all(masters.get(master).name) };
}

/** Stores a project's containers. That makes no version, so a change to them is in the audit trail. */
function setContainers({ state, audit }: Context, master: string, project: ProjectWithContainers, ids: string[]): void {
  if (String(state.containers.of(master, [project.id])) === String(ids.toSorted())) return;
  state.containers.set(master, project.id, ids);
  const names = project.containers?.map(({ name }) => name).join(', ') ?? 'none';
  audit('set containers', `of "${project.name}" of ${master}: ${names}`);
}

function withGrants({ masters, state }: Context, master: string, project: ProjectWithContainers) {
  const { name } = masters.get(master);
  return { ...project, grants: state.grants.usersOf(name, project.id), leads: state.grants.leadsOf(name, project.id) };
}

/** The open checkouts and proposals of a project on one branch. */
function workIn({ masters, state }: Context, where: { master: string; branch?: string | undefined }, { id }: Project) {
  const master = masters.get(where.master);
  const { name } = master.branch(where.branch);
  const checkouts = state.checkouts
    .list(master.name)
    .filter(({ branch, scope }) => branch === name && scope?.projects.includes(id));
  const proposals = state.proposals
    .list(master.name, ['open'])
    .filter((each) => each.branch === name && state.contents.of(each).scope?.projects.includes(id));
  return {
    checkouts: checkouts.map(({ id, user }) => ({ id, user })),
    proposals: proposals.map(({ number, author }) => ({ number, author })),
  };
}

/** Adds, edits or removes a project. A project is an object of the master, so this makes a version like any other. */
async function saveProject(
  context: Context,
  where: { master: string; branch?: string | undefined },
  change: ProjectChange,
  { wait, check }: { wait?: number | undefined; check?(project: Project): void },
) {
  const master = context.masters.get(where.master);
  const { project, version } = await makeVersion(context, master.branch(where.branch), {
    wait,
    async plan(at) {
      const { project, containers, changeset } = await runAtVersion(
        context,
        { master: master.name, at },
        'saveProject',
        {
          change,
          ...containersIn(context, master.name),
        },
      );
      check?.(project);
      const message = `${VERBS[change.kind]} the project "${project.name}"`;
      const about = { projects: [project.name], projectIds: [project.id] };
      return { project, containers, next: changeset && { kind: 'project' as const, message, changeset, ...about } };
    },
    confirm({ project, containers }) {
      recheckUser(context, 'admin');
      setContainers(context, master.name, project, containers);
    },
  });
  return { project: withGrants(context, master.name, project), version };
}

const editGrants: Handler<'editGrants'> = async ({ add = [], remove = [], lead, ...input }, context) => {
  const { state, masters, audit } = context;
  const master = masters.get(input.master).name;
  const known = (users: string[]) => unique(users.map((user) => state.accounts.get(user).name));
  const [granted, revoked] = [known(add), known(remove)];
  const project = await runAtVersion(context, input, 'project', {
    name: input.project,
    ...containersIn(context, master),
  });
  const standingOf = (user: string) => {
    if (state.grants.leadsOf(master, project.id).includes(user)) return 'its lead';
    return state.grants.usersOf(master, project.id).includes(user) ? 'a member' : 'no member';
  };
  const what = `${lead ? 'the lead of ' : ''}"${project.name}" of ${master}`;
  const audited = (action: 'grant' | 'revoke', user: string, change: () => void) => {
    const before = standingOf(user);
    change();
    if (standingOf(user) !== before)
      audit(action, `${what} ${action === 'grant' ? 'to' : 'from'} ${user}, who was ${before}`);
  };
  state.database.transaction(() => {
    for (const user of granted)
      audited('grant', user, () => {
        state.grants.add(master, project.id, user);
        if (lead) state.grants.setLead(master, project.id, user, true);
      });
    for (const user of revoked)
      audited('revoke', user, () =>
        lead ? state.grants.setLead(master, project.id, user, false) : state.grants.remove(master, project.id, user),
      );
  });
  context.events.emit('access');
  return withGrants(context, master, project);
};

export const PROJECTS = {
  async listProjects({ master, branch }, context) {
    const projects = await runAtVersion(context, { master, branch }, 'projects', containersIn(context, master));
    return { projects: projects.map((project) => withGrants(context, master, project)) };
  },

  addProject: ({ master, branch, name, wait, ...edit }, context) =>
    saveProject(context, { master, branch }, { kind: 'add', name, edit }, { wait }),

  editProject: ({ master, branch, project: name, wait, ...edit }, context) =>
    saveProject(context, { master, branch }, { kind: 'edit', name, edit }, { wait }),

  async removeProject({ project: name, fingerprint, ...where }, context) {
    const check = (project: Project) => {
      if (fingerprint === undefined) return;
      const work = workIn(context, where, project);
      if (fingerprint === hashOf(work)) return;
      throw new MudError(
        'input/project-work-changed',
        `The open work on "${project.name}" has changed since it was shown. ${workWithoutProjectText(work)}`.trim(),
        'It was not removed. Try again, if you still mean it.',
        { project: project.name },
      );
    };
    const { project, version } = await saveProject(context, where, { kind: 'remove', name }, { check });
    return { version, ...workIn(context, where, project) };
  },

  async previewProject({ master, branch, project: name, why, ...edit }, context) {
    const preview = await runAtVersion(context, { master, branch }, 'previewProject', {
      name,
      edit,
      why,
      ...containersIn(context, master),
    });
    const work = workIn(context, { master, branch }, preview.project);
    return { ...preview, project: withGrants(context, master, preview.project), ...work, fingerprint: hashOf(work) };
  },

  grantProject: ({ user, ...project }, context) => editGrants({ ...project, add: [user] }, context),
  revokeProject: ({ user, ...project }, context) => editGrants({ ...project, remove: [user] }, context),
  editGrants,
} satisfies Handlers;
