/** The operations on projects and their grants. */
import { z } from 'zod';
import { onBranch, operation, text, wait } from './fields.ts';
import * as model from './model-schemas.ts';

const grant = onBranch.extend({ project: text, user: text });
const projectEdit = { add: model.members(text).optional(), remove: model.members(text).optional() };
const projectWithGrants = model.project.extend({ grants: z.array(z.string()), leads: z.array(z.string()) });
const projectSaved = z.object({ project: projectWithGrants, version: z.number().nullable() });

export const PROJECT_CONTRACT = {
  listProjects: operation(
    'All projects, with their members and grants',
    onBranch,
    z.object({ projects: z.array(projectWithGrants) }),
  ),
  addProject: operation(
    'Define a project',
    onBranch.extend({ name: text, description: z.string().optional(), add: model.members(text), wait }),
    projectSaved,
  ),
  editProject: operation(
    "Change a project's members, name or description",
    onBranch.extend({
      project: text,
      ...projectEdit,
      rename: text.optional(),
      description: z.string().optional(),
      wait,
    }),
    projectSaved,
  ),
  removeProject: operation(
    'Remove a project. Its objects stay',
    onBranch.extend({ project: text }),
    z.object({ version: z.number().nullable() }),
  ),
  previewProject: operation(
    'The subset of a project, as it is or would be after an edit. Without a project, of a new one',
    onBranch.extend({ project: text.optional(), ...projectEdit, why: text.optional() }),
    model.subsetPreview.extend({
      project: projectWithGrants,
      why: z.object({ object: model.objectRef, chain: z.array(model.pull) }).optional(),
    }),
  ),
  grantProject: operation('Let a user check a project out', grant, projectWithGrants),
  revokeProject: operation('Take a grant back', grant, projectWithGrants),
  editGrants: operation(
    'Give and take back the grants of several users, all or none. With `lead`, those added lead the project too, and those removed only cease to lead it',
    onBranch.extend({
      project: text,
      add: z.array(text).optional(),
      remove: z.array(text).optional(),
      lead: z.boolean().optional(),
    }),
    projectWithGrants,
  ),
};
