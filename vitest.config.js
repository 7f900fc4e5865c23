import { defineConfig } from 'vitest/config';

const patience = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      { test: { ...patience, name: 'unit', include: ['test/**/*.test.js'], exclude: ['test/browser/**'] } },
      { test: { ...patience, name: 'browser', include: ['test/browser/**/*.test.js'] } },
    ],
  },
});
