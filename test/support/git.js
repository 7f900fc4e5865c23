import { execFileSync } from 'node:child_process';

/** What plain git prints when it is run in a folder. */
export const git = (cwd, ...args) =>
  execFileSync('git', args, { cwd, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1e8 }).trim();
