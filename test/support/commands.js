import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const { bin } = JSON.parse(readFileSync(inProject('package.json'), 'utf8'));

/** The built file of `mud` or `mud-server`. */
export const commandFile = (name) => inProject(bin[name]);
