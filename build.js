import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build, transform } from 'esbuild';

const common = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  outdir: 'dist',
  logLevel: 'warning',
  metafile: true,
};

/** Commander loads this for subcommands that are other programs, and `mud` has none. */
const withoutSubprograms = {
  name: 'without subprograms',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: 'unused' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

/** `mud` starts many times a day, and CommonJS loads soonest. */
export const command = {
  ...common,
  define: { 'import.meta.dirname': '__dirname' },
  format: 'cjs',
  supported: { 'dynamic-import': false },
  minifyWhitespace: true,
  external: ['ws', 'http-proxy-agent', 'https-proxy-agent', 'chokidar', 'zod'],
  plugins: [withoutSubprograms],
};

/** Libraries that are still CommonJS need a `require`. */
const banner = {
  js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
};

rmSync('dist', { recursive: true, force: true });

const builds = await Promise.all([
  build({
    ...command,
    entryPoints: {
      mud: 'client-sdk/cli/launch.ts',
      'git-merge-mud': 'client-sdk/cli/git-merge-mud.ts',
      'chore-worker': 'client-sdk/cli/chore-worker.ts',
    },
    outExtension: { '.js': '.cjs' },
  }),
  buildParts(),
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
    target: ['chrome123', 'firefox128', 'safari17.5'],
    loader: { '.html': 'copy', '.svg': 'copy' },
    splitting: true,
    minify: true,
  }),
]);

const typesOnly = '--noEmit false --declaration --emitDeclarationOnly --noCheck --rootDir . --outDir dist/types';
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...typesOnly.split(' ')], { stdio: 'inherit' });

for (const file of Object.values(JSON.parse(readFileSync('package.json', 'utf8')).bin)) chmodSync(file, 0o755);

writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesOf());

/** The parts that `launch.ts` loads, each one function. Only ES modules can be split, so they are converted afterwards. */
async function buildParts() {
  const { format, supported, minifyWhitespace } = command;
  const split = { format: 'esm', supported: {}, splitting: true, write: false };
  const built = await build({ ...command, ...split, entryPoints: ['client-sdk/cli/main.ts'], outdir: 'dist/mud' });
  mkdirSync('dist/mud', { recursive: true });
  const sources = new Map();
  for (const { path, text } of built.outputFiles) {
    const { code } = await transform(text, { format, supported, minifyWhitespace, platform: 'node' });
    const source = `(function (module, require, __dirname) {${code}})`;
    writeFileSync(path, source);
    sources.set(`./${basename(path)}`, source);
  }
  writeFileSync(`dist/mud/${process.version}-${process.platform}-${process.arch}`, compiledFrom(sources));
  return built;
}

/** One file, since opening two for each part took longer than running them. */
function compiledFrom(sources) {
  const start = 32;
  const pieces = [];
  let end = start;
  const add = (piece) => {
    pieces.push(piece);
    end += piece.length;
    return [end - piece.length, piece.length];
  };
  const contents = [...sources].map(([name, source]) => [name, [Buffer.from(source), bytecodeOf(source)].map(add)]);
  const place = add(Buffer.from(JSON.stringify(Object.fromEntries(contents))));
  return Buffer.concat([Buffer.from(`${JSON.stringify(place)}\n`.padEnd(start)), ...pieces]);
}

/** Of every function, where V8 would wait for each one's first call. It takes the result only under the flags that it was saved with. */
function bytecodeOf(source) {
  setFlagsFromString('--no-lazy');
  const script = new Script(source);
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

/** The libraries that are built in keep their notices: those of this build, and of any further ones. */
export function noticesOf(...more) {
  const inputs = [...builds, ...more].flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const libraries = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...libraries].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : ''}`;
  });
  return notices.join(`\n${'-'.repeat(80)}\n`);
}
