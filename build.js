import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { relative, sep } from 'node:path';
import { build } from 'esbuild';
import { build as rolldown } from 'rolldown';

const common = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // The main file of jsonc-parser loads its parts in a way that no bundler follows.
  mainFields: ['module', 'main'],
  outdir: 'dist',
  logLevel: 'warning',
  metafile: true,
};

/** Libraries that are still CommonJS need a `require`. */
const banner = {
  js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
};

await rm('dist', { recursive: true, force: true });

const [clientInputs, ...builds] = await Promise.all([
  buildClient(),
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
      main: 'client-sdk/web/main.tsx',
      styles: 'client-sdk/web/styles/styles.css',
      index: 'client-sdk/web/index.html',
      icon: 'client-sdk/web/icon.svg',
    },
    outdir: 'dist/web',
    platform: 'browser',
    mainFields: ['browser', ...common.mainFields],
    target: ['chrome123', 'firefox128', 'safari17.5'],
    loader: { '.html': 'copy', '.svg': 'copy' },
    splitting: true,
    minify: true,
  }),
]);

const typesOnly = '--noEmit false --declaration --emitDeclarationOnly --noCheck --rootDir . --outDir dist/types';
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...typesOnly.split(' ')], { stdio: 'inherit' });

for (const file of Object.values(JSON.parse(readFileSync('package.json', 'utf8')).bin)) chmodSync(file, 0o755);

const inputs = [...clientInputs, ...builds.flatMap(({ metafile }) => Object.keys(metafile.inputs))];
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesOf(inputs));

/**
 * Builds `mud` and `git-merge-mud` with all their libraries, in chunks, so that a command loads only its own. Node loads
 * CommonJS much sooner than ES modules, and esbuild cannot split that, so rolldown does. Returns the input files.
 */
async function buildClient() {
  const { output } = await rolldown({
    input: { mud: 'client-sdk/cli/main.ts', 'git-merge-mud': 'client-sdk/cli/git-merge-mud.ts' },
    platform: 'node',
    resolve: { mainFields: common.mainFields },
    // These are native, and `ws` does without them.
    external: ['bufferutil', 'utf-8-validate'],
    // The page lies beside the commands, whichever chunk asks for it.
    transform: { target: common.target, define: { 'import.meta.dirname': 'require.main.path' } },
    output: {
      dir: common.outdir,
      format: 'cjs',
      entryFileNames: '[name].cjs',
      chunkFileNames: 'mud/[name]-[hash].cjs',
      dynamicImportInCjs: false,
      // Functions keep their names, for the stack that MUD_DEBUG prints.
      minify: { mangle: { keepNames: true } },
      // All that a checkout, a refresh or a publish needs is one file, since each further file costs a lookup.
      codeSplitting: { groups: [{ name: 'daily', test: /cli[\\/](run|actions[\\/]sharing-work)\.ts$/ }] },
    },
  });
  return output.flatMap(({ moduleIds }) => moduleIds.map((id) => relative('.', id).replaceAll(sep, '/')));
}

/** The licence notices of the libraries that are built in. */
function noticesOf(inputs) {
  const libraries = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...libraries].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : ''}`;
  });
  return notices.join(`\n${'-'.repeat(80)}\n`);
}
