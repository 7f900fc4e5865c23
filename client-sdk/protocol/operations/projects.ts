/** The operations on projects and their grants. */
import { z } from 'zod';
import { onBranch, text, wait } from '../schemas/fields.ts';
import * as model from '../schemas/model.ts';
import { relayedOperation } from './declaration.ts';

const grant = onBranch.extend({ project: text, user: text });
const containers = z.array(text).optional().describe('Business models and databases, without any of their tables.');
const projectEdit = {
  add: model.members(text).optional(),
  remove: model.members(text).optional(),
  addContainers: containers,
  removeContainers: containers,
};
const projectWithGrants = model.project.extend({
  grants: z.array(z.string()),
  leads: z.array(z.string()),
  /** The business models and databases that it holds without their tables. Present only if there are any. */
  containers: z.array(model.objectRef).optional(),
});
const projectSaved = z.object({ project: projectWithGrants, version: z.number().nullable() });

/** The open checkouts and proposals of a project on one branch. Older servers omit both. */
const workInProject = z.object({
  checkouts: z.array(z.object({ id: z.string(), user: z.string() })).optional(),
  proposals: z.array(z.object({ number: z.number(), author: z.string() })).optional(),
});

export const PROJECT_OPERATIONS = {
  listProjects: relayedOperation('GET', '/masters/:master/projects', 'viewer', {
    summary: 'All projects, with their members and grants',
    input: onBranch,
    output: z.object({ projects: z.array(projectWithGrants) }),
  }),
  addProject: relayedOperation('POST', '/masters/:master/projects', 'admin', {
    summary: 'Define a project',
    input: onBranch.extend({
      name: text,
      description: z.string().optional(),
      add: model.members(text),
      addContainers: containers,
      wait,
    }),
    output: projectSaved,
  }),
  editProject: relayedOperation('PATCH', '/masters/:master/projects/:project', 'admin', {
    summary: "Change a project's members, name or description",
    input: onBranch.extend({
      project: text,
      ...projectEdit,
      rename: text.optional(),
      description: z.string().optional(),
      wait,
    }),
    output: projectSaved,
  }),
  removeProject: relayedOperation('DELETE', '/masters/:master/projects/:project', 'admin', {
    summary: 'Remove a project. Its objects stay. Gives the checkouts and proposals that it leaves without it',
    input: onBranch.extend({
      project: text,
      fingerprint: text.optional().describe("A preview's. If its checkouts and proposals are others, it is refused."),
    }),
    output: workInProject.extend({ version: z.number().nullable() }),
  }),
  previewProject: relayedOperation('POST', '/masters/:master/project-preview', 'viewer', {
    summary: 'The subset of a project, as it is or would be after an edit. Without a project, of a new one',
    input: onBranch.extend({ project: text.optional(), ...projectEdit, why: text.optional() }),
    output: model.subsetPreview.extend({
      ...workInProject.shape,
      fingerprint: z.string().optional().describe('It changes with `checkouts` and `proposals`.'),
      project: projectWithGrants,
      why: z.object({ object: model.objectRef, chain: z.array(model.pull) }).optional(),
    }),
  }),
  grantProject: relayedOperation('PUT', '/masters/:master/projects/:project/grants/:user', 'admin', {
    summary: 'Let a user check a project out',
    input: grant,
    output: projectWithGrants,
  }),
  revokeProject: relayedOperation('DELETE', '/masters/:master/projects/:project/grants/:user', 'admin', {
    summary: 'Take a grant back',
    input: grant,
    output: projectWithGrants,
  }),
  editGrants: relayedOperation('PATCH', '/masters/:master/projects/:project/grants', 'admin', {
    summary:
      'Give and take back the grants of several users, all or none. With `lead`, those added lead the project too, and those removed only cease to lead it',
    input: onBranch.extend({
      project: text,
      add: z.array(text).optional(),
      remove: z.array(text).optional(),
      lead: z.boolean().optional(),
    }),
    output: projectWithGrants,
  }),
};

export type WorkInProject = z.infer<typeof workInProject>;
