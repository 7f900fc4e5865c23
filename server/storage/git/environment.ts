/**
 * What git is told through its environment. Each master is named by `GIT_DIR`: a repository that git has to find for
 * itself is refused under `safe.bareRepository`, and under `safe.directory` if another account owns it.
 */
import { resolve } from 'node:path';

/** The variables that would lead git to other objects or refs than the master's. */
const OF_ANOTHER_REPOSITORY =
  /^GIT_(\w*DIR|\w*OBJECT_DIRECTOR\w+|\w*WORK_TREE|(INDEX|GRAFT|SHALLOW)_FILE|NAMESPACE|PREFIX|QUARANTINE_PATH|REPLACE_REF_BASE)$/i;

/** The environment for local git commands, which must act alike for every account, and reach no other repository. */
export function storageEnvironment(folder: string): NodeJS.ProcessEnv {
  return {
    ...inheritedWithout(/^GIT_/i),
    GIT_DIR: resolve(folder),
    // Git for Windows knows this name too.
    GIT_CONFIG_GLOBAL: '/dev/null',
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_ALLOW_PROTOCOL: 'none',
    // `gitFailure` reads git's messages to tell a full disk, so they must be in English.
    LC_ALL: 'C',
  };
}

/** The environment for a push, which signs in as any `git push` of the account would, but never prompts. */
export function pushEnvironment(folder: string): NodeJS.ProcessEnv {
  return { ...inheritedWithout(OF_ANOTHER_REPOSITORY), GIT_DIR: resolve(folder), GIT_TERMINAL_PROMPT: '0' };
}

function inheritedWithout(names: RegExp): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !names.test(name)));
}
