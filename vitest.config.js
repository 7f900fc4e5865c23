import { defineConfig } from 'vitest/config';

const common = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  globalSetup: 'test/support/run-folder.js',
  // The tests' servers are on loopback, where no proxy or authority of whoever runs them is of use. Reading the
  // authority's file would triple the start of each command.
  env: { no_proxy: '*', NODE_EXTRA_CA_CERTS: '' },
};

/** Files share their worker, and so the code that it has loaded. */
const shared = { ...common, isolate: false };

/** These kill servers, drive git, or start a process or a checkout for each of many cases. They would more than double the time of `npm test`. */
const SLOW = [
  'test/client-sdk/{command,daily-commands,folder-commands,git,interruptions,saved-files,watch,xudml-commands}.test.js',
  'test/docs/tutorial.test.js',
  'test/merge-engine/{check-law,subset-laws}.test.js',
  'test/server/{branches,branch-laws,broken-transfers,carrying,crashes,damage,demo,memory-guard,proposals,stale-saves,subsets,upkeep,working-on}.test.js',
];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      { test: { ...shared, name: 'unit', include: ['test/**/*.test.js'], exclude: ['test/browser/**', ...SLOW] } },
      { test: { ...shared, name: 'slow', include: SLOW } },
      { test: { ...common, name: 'browser', include: ['test/browser/**/*.test.js'] } },
    ],
  },
});
