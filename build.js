import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const common = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  outdir: 'dist',
  logLevel: 'warning',
  metafile: true,
};

/** Libraries that are still CommonJS need a `require`. */
const banner = {
  js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
};

rmSync('dist', { recursive: true, force: true });

const builds = await Promise.all([
  // `mud` starts many times a day. As one CommonJS file it loads soonest, and runs only the modules that a command needs.
  build({
    ...common,
    entryPoints: {
      mud: 'client-sdk/cli/main.ts',
      'git-merge-mud': 'client-sdk/cli/git-merge-mud.ts',
      'hash-worker': 'client-sdk/cli/hash-worker.ts',
    },
    define: { 'import.meta.dirname': '__dirname' },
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

const typesOnly = '--noEmit false --declaration --emitDeclarationOnly --noCheck --rootDir . --outDir dist/types';
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...typesOnly.split(' ')], { stdio: 'inherit' });

for (const command of Object.values(JSON.parse(readFileSync('package.json', 'utf8')).bin)) chmodSync(command, 0o755);

// The libraries that are built in keep their notices.
const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const libraries = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
const notices = [...libraries].sort().map((folder) => {
  const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : ''}`;
});
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices.join(`\n${'-'.repeat(80)}\n`));
