import { rmSync } from 'node:fs';
import { build } from 'esbuild';

const common = { bundle: true, format: 'esm', platform: 'node', target: 'node20', outdir: 'dist', logLevel: 'warning' };

rmSync('dist', { recursive: true, force: true });

// `mud` starts many times a day. It is split by command, and has its libraries inside, to load few files.
await build({
  ...common,
  entryPoints: { mud: 'client-sdk/cli/main.ts' },
  splitting: true,
  chunkNames: 'mud/[name]-[hash]',
  external: ['ws', 'chokidar', 'zod'],
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
});
