import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { inProject } from '../support/commands.js';

async function librariesOf(file) {
  const { metafile } = await build({
    entryPoints: [inProject(file)],
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    metafile: true,
    write: false,
  });
  return Object.values(metafile.inputs).flatMap(({ imports }) => imports.map(({ path }) => path));
}

test('a client learns its routes without loading zod', async () => {
  expect(await librariesOf('client-sdk/protocol/operations/table.ts')).toContain('zod');
  for (const file of ['client-sdk/public.ts', 'client-sdk/browser.ts'])
    expect(await librariesOf(file), file).not.toContain('zod');
});
