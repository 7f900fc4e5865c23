import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { MUD } from '../../client-sdk/cli/commands/program.ts';
import { OPERATIONS } from '../../client-sdk/index.ts';
import { MUD_SERVER } from '../../server/cli/program.ts';
import { inProject } from '../support/commands.js';
import { thrownErrors } from '../support/thrown-errors.js';
import { commandReference } from './command-reference.js';
import { errorReference } from './error-reference.js';
import { openApi } from './openapi.js';

test('the command reference is what the commands say', async () => {
  await expect(commandReference(MUD, MUD_SERVER)).toMatchFileSnapshot(inProject('docs/commands.md'));
});

test('the list of errors is what the source throws', async () => {
  await expect(errorReference(thrownErrors())).toMatchFileSnapshot(inProject('docs/errors.md'));
});

test('the OpenAPI description is what the schemas say, and all its references lead somewhere', async () => {
  const description = openApi();
  const text = `${JSON.stringify(description, null, 1)}\n`;
  await expect(text).toMatchFileSnapshot(inProject('docs/openapi.json'));
  const targets = [...text.matchAll(/"\$ref": "#\/?([^"]*)"/g)].map(([, path]) => path);
  expect(targets.filter((path) => !path.split('/').reduce((node, key) => node?.[key], description))).toEqual([]);
});

test("the clients' routes are what the operations declare", async () => {
  const rows = Object.entries(OPERATIONS).map(
    ([name, { method, path, files }]) =>
      `  "${name}": { "method": "${method}", "path": "${path}"${files ? `, "files": "${files}"` : ''} }`,
  );
  await expect(`{\n${rows.join(',\n')}\n}\n`).toMatchFileSnapshot(
    inProject('client-sdk/protocol/routes.generated.json'),
  );
});

test('every link in the manual leads to a page and a heading that exist, and the README lists every page', () => {
  const pages = readdirSync(inProject('docs')).filter((name) => name.endsWith('.md'));
  const anchorsIn = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [inProject('README.md'), ...pages.map((name) => inProject(`docs/${name}`))].flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      return existsSync(file) && (!anchor || anchorsIn(file).includes(anchor)) ? [] : `${page} ${link}`;
    }),
  );
  expect(broken).toEqual([]);
  expect(pages.filter((name) => !readFileSync(inProject('README.md'), 'utf8').includes(`(docs/${name})`))).toEqual([]);
});
