import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { inProject } from '../support/commands.js';

/** A name can be added here, but never taken away: programs rely on it. */
const PROMISED = {
  './server': 'initDirectory startServer',
  './client-sdk':
    'Checkout MudClient MudError addMaster checkCatalog exportMaster findDrift fixCatalog importCopy readRepository readRpd setCatalog setEnvironment watchCheckout writeRepository',
  './merge-engine': 'MudError Repository check compare extract fromXudml merge patchBetween planPatch toXudml',
};

test.each(Object.entries(PROMISED))('%s exports just what is promised', async (entry, names) => {
  const built = await import(inProject(manifest.exports[entry].default));
  expect(Object.keys(built).sort()).toEqual(names.split(' '));
});

test('the package has no other entry points or commands', () => {
  expect(Object.keys(manifest.exports)).toEqual([...Object.keys(PROMISED), './package.json']);
  expect(Object.keys(manifest.bin)).toEqual(['mud', 'mud-server', 'git-merge-mud']);
});
