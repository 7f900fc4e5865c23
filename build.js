import { chmodSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

const common = { bundle: true, format: 'esm', platform: 'node', target: 'node20', outdir: 'dist', logLevel: 'warning' };

/** Libraries that are still CommonJS need a `require`. */
const banner = {
  js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
};

rmSync('dist', { recursive: true, force: true });

await Promise.all([
  // `mud` starts many times a day. As one CommonJS file it loads soonest, and runs only the modules that a command needs.
  build({
    ...common,
    entryPoints: { mud: 'client-sdk/cli/main.ts' },
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    supported: { 'dynamic-import': false },
    minifyWhitespace: true,
    external: ['ws', 'chokidar', 'zod'],
  }),
  // A worker starts whenever there is heavy work, so it is one file too.
  build({ ...common, entryPoints: { worker: 'server/jobs/worker.ts' }, external: ['better-sqlite3'], banner }),
  build({
    ...common,
    entryPoints: {
      'mud-server': 'server/cli/main.ts',
      server: 'server/public.ts',
      'client-sdk': 'client-sdk/public.ts',
      'merge-engine': 'merge-engine/public.ts',
    },
    splitting: true,
    chunkNames: 'chunks/[name]-[hash]',
    packages: 'external',
  }),
  build({
    ...common,
    entryPoints: {
      main: 'server/web/main.tsx',
      styles: 'server/web/styles/styles.css',
      index: 'server/web/index.html',
      icon: 'server/web/icon.svg',
    },
    outdir: 'dist/web',
    platform: 'browser',
    target: ['chrome123', 'firefox128', 'safari17.5'],
    loader: { '.html': 'copy', '.svg': 'copy' },
    splitting: true,
    minify: true,
  }),
]);

for (const command of ['mud.cjs', 'mud-server.js']) chmodSync(`dist/${command}`, 0o755);
