import { damageIn } from '../storage/database.ts';
import * as browse from './browse.ts';
import * as catalog from './catalog.ts';
import { changesetFor, parse } from './changesets.ts';
import { mergeWork, originals, subsetToCheckOut } from './checkouts.ts';
import * as effects from './effects.ts';
import * as imports from './imports.ts';
import * as projects from './projects.ts';
import * as releases from './releases.ts';
import { replay } from './replay.ts';

/** Every job that a worker can run, by name. Each takes plain data, and returns plain data. */
export const JOBS = {
  ...browse,
  ...catalog,
  ...effects,
  ...imports,
  ...projects,
  ...releases,
  changesetFor,
  damageIn,
  parse,
  mergeWork,
  originals,
  subsetToCheckOut,
  replay,
};
