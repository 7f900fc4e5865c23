/** Every job that a worker can run. Each takes plain data, and gives plain data. */

import { changesBetween, facts, identify, lineage, nodes, object, patch, search } from './browse.ts';
import { changesetFor, parse } from './changesets.ts';
import { mergeWork, subsetToCheckOut } from './checkouts.ts';
import { previewProject, project, projects, saveProject } from './projects.ts';
import { compareRevisions, findInProposal, proposalPatch } from './proposals.ts';
import { inArea, readable } from './questions.ts';
import { adoption, deployment, deploymentPatch, notes, shownConnections } from './releases.ts';
import { replay } from './replay.ts';

export const JOBS = {
  parse,
  changesetFor,
  replay,
  subsetToCheckOut,
  mergeWork,
  compareRevisions,
  proposalPatch,
  findInProposal,
  projects,
  project,
  saveProject,
  previewProject,
  changesBetween,
  patch,
  notes,
  adoption,
  shownConnections,
  deployment,
  deploymentPatch,
  identify,
  search,
  nodes,
  object,
  lineage,
  facts,
  inArea,
  readable,
};
