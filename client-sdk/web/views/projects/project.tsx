import { useState } from 'react';
import { useLocation } from 'wouter';
import { MEMBER_KINDS, type Members, type ObjectRef, type Output, workWithoutProjectText } from '../../../browser.ts';
import { client, useAction, useAnswer, useRefetchingMutation } from '../../app/api.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { to, useQueryState, useTitle } from '../../app/urls.ts';
import { LockWait } from '../../parts/team/lock.tsx';
import { Field, Form, Submit } from '../../parts/widgets/form.tsx';
import { useConfirm } from '../../parts/widgets/outdated.tsx';
import { Empty, ErrorNotice, Loaded, StatusNotice } from '../../parts/widgets/states.tsx';
import { Containers } from './containers.tsx';
import { Grants } from './grants.tsx';
import { MemberLists } from './members.tsx';
import { Subset } from './subset.tsx';

type Project = Output<'grantProject'>;

export function ProjectPage({ master, branch }: { master: string; branch: string }) {
  const { id } = useQueryState().query;
  return (
    <Loaded answer={useAnswer('listProjects', { master, branch })}>
      {({ projects }) => {
        const saved = projects.find((project) => project.id === id);
        if (id && !saved) return <Empty title="There is no such project">It may have been removed.</Empty>;
        return <Editor key={id} master={master} branch={branch} saved={saved} />;
      }}
    </Loaded>
  );
}

/** The members of `one` that `other` lacks. */
function difference(one: Members<ObjectRef>, other: Members<ObjectRef>): Members<ObjectRef> {
  const lists = MEMBER_KINDS.map(
    (kind) => [kind, (one[kind] ?? []).filter(({ id }) => !other[kind]?.some((each) => each.id === id))] as const,
  );
  return Object.fromEntries(lists.filter(([, members]) => members.length > 0));
}

function idsOf(members: Members<ObjectRef>): Members<string> {
  return Object.fromEntries(Object.entries(members).map(([kind, list]) => [kind, list?.map(({ id }) => id)]));
}

/** A project's members with the unsaved edits. Only edits are kept, so saving never undoes what a publish has added. */
function useMembers(saved: Members<ObjectRef>) {
  const [ticks, setTicks] = useState<Record<'on' | 'off', Members<ObjectRef>>>({ on: {}, off: {} });
  const add = difference(ticks.on, saved);
  const kept = difference(saved, ticks.off);
  const members: Members<ObjectRef> = Object.fromEntries(
    MEMBER_KINDS.map((kind) => [kind, [...(kept[kind] ?? []), ...(add[kind] ?? [])]]),
  );
  const setMembers = (next: Members<ObjectRef>) =>
    setTicks({ on: difference(next, saved), off: difference(saved, next) });
  return { members, setMembers, edit: { add: idsOf(add), remove: idsOf(difference(saved, kept)) } };
}

/** A project's containers with the unsaved edits. */
function useContainers(saved: ObjectRef[]) {
  const [ticks, setTicks] = useState<Record<string, boolean>>({});
  const held = saved.map(({ id }) => id);
  const addContainers = Object.keys(ticks).filter((id) => ticks[id] && !held.includes(id));
  const removeContainers = held.filter((id) => ticks[id] === false);
  return {
    chosen: [...held.filter((id) => !removeContainers.includes(id)), ...addContainers],
    onTick: (id: string, isOn: boolean) => setTicks({ ...ticks, [id]: isOn }),
    edit: { addContainers, removeContainers },
  };
}

function Editor({ master, branch, saved }: { master: string; branch: string; saved: Project | undefined }) {
  useTitle(saved?.name ?? 'New project');
  const [, navigate] = useLocation();
  const isAdministrator = useIsAdministrator();
  const { members, setMembers, edit: ofMembers } = useMembers(saved?.members ?? {});
  const { edit: ofContainers, ...containers } = useContainers(saved?.containers ?? []);
  const edit = { ...ofMembers, ...ofContainers };
  const [add, change, ask] = [useAction('addProject'), useAction('editProject'), useConfirm()];
  const remove = useRefetchingMutation(async ({ id: project, name }: Project) => {
    const shown = await client.call('previewProject', { master, branch, project });
    if (!ask(`Remove the project ${name}? Its objects stay. ${workWithoutProjectText(shown)}`.trim())) return;
    await client.call('removeProject', { master, branch, project, fingerprint: shown.fingerprint });
    navigate(to.projects(master));
  });
  const hasTicks = Object.keys({ ...edit.add, ...edit.remove }).length + Object.values(ofContainers).flat().length > 0;
  // As with the ticks, only a field that was typed in is saved.
  const [{ name, description }, setTyped] = useState<Partial<Record<'name' | 'description', string | undefined>>>({});
  const save = () =>
    saved
      ? change.mutate(
          { master, branch, project: saved.id, ...edit, rename: name, description },
          { onSuccess: () => setTyped({}) },
        )
      : add.mutate(
          {
            master,
            branch,
            name: name ?? '',
            description: description || undefined,
            add: edit.add,
            addContainers: edit.addContainers,
          },
          { onSuccess: ({ project }) => navigate(to.project(master, project.id)) },
        );
  return (
    <>
      <h1>{saved?.name ?? 'New project'}</h1>
      {isAdministrator ? (
        <Form className="row fields" onSubmit={save}>
          <Field
            label="Name"
            name="name"
            value={name ?? saved?.name ?? ''}
            onChange={({ target }) => setTyped({ name: target.value, description })}
            required
          />
          <Field
            className="grow"
            label="Description"
            name="description"
            value={description ?? saved?.description ?? ''}
            onChange={({ target }) => setTyped({ name, description: target.value })}
          />
          <Submit disabled={add.isPending || change.isPending || !(saved || hasTicks)}>
            {saved ? 'Save' : 'Create project'}
          </Submit>
          {saved && (
            <button type="button" className="danger" disabled={remove.isPending} onClick={() => remove.mutate(saved)}>
              Remove
            </button>
          )}
        </Form>
      ) : (
        <p className="muted">
          {saved?.description} Only an administrator can save a project, but you can try other members out.
        </p>
      )}
      {isAdministrator && <LockWait master={master} branch={branch} />}
      <ErrorNotice error={add.error ?? change.error ?? remove.error} />
      {change.data && !hasTicks && name === undefined && description === undefined && (
        <StatusNotice>
          {change.data.version ? `Saved as version ${change.data.version}.` : 'Saved. That needed no new version.'}
        </StatusNotice>
      )}
      <div className="columns even">
        <div className="stack">
          <h2>Members {saved && hasTicks && <span className="badge warning">not saved</span>}</h2>
          <MemberLists where={{ master, at: branch }} members={members} onChange={setMembers} />
          <Containers where={{ master, at: branch }} {...containers} />
          {saved && (
            <Grants master={master} branch={branch} project={saved.id} grants={saved.grants} leads={saved.leads} />
          )}
        </div>
        <Subset request={{ master, branch, project: saved?.id, ...edit }} />
      </div>
    </>
  );
}
