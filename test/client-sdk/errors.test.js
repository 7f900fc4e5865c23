import { Visitor } from 'vite';
import { expect, test } from 'vitest';
import { readReply } from '../../client-sdk/client/api.ts';
import { APP_HINTS } from '../../client-sdk/text/app-hints.ts';
import { COMMAND_HINTS, commandHint, errorReply } from '../../client-sdk/text/command-hints.ts';
import { MudError } from '../../merge-engine/errors.ts';
import { sourceFiles, thrownErrors } from '../support/thrown-errors.js';

const errors = thrownErrors();
const COMMAND_OR_FLAG = /`mud |\s--[a-z]|\s-C /;

function received(error) {
  try {
    readReply('http://server', 400, JSON.stringify({ error }));
  } catch (thrown) {
    return thrown;
  }
}

test('every error has a code, and no code is of two kinds', () => {
  expect(errors.length).toBeGreaterThan(200);
  expect(errors.filter(({ code = '' }) => !/^[a-z]+(-[a-z]+)*$/.test(code))).toEqual([]);
  const kinds = new Map(errors.map(({ code, kind }) => [code, kind]));
  expect(errors.filter(({ code, kind }) => kinds.get(code) !== kind)).toEqual([]);
});

test('the engine and the workflow name no command or flag in any text', () => {
  const texts = [];
  for (const { path, program } of sourceFiles(['merge-engine', 'server/workflow', 'server/http'])) {
    const note = (text) => texts.push({ path, text: String(text) });
    new Visitor({ Literal: ({ value }) => note(value), TemplateElement: ({ value }) => note(value.cooked) }).visit(
      program,
    );
  }
  expect(texts.length).toBeGreaterThan(1000);
  expect(texts.filter(({ text }) => COMMAND_OR_FLAG.test(text))).toEqual([]);
});

test('no hint that the page can meet names a command or a flag', () => {
  const met = errors.filter(({ path }) =>
    /^client-sdk\/(checkout|client|folder|protocol)\/|^server\/storage\/(?!database)/.test(path),
  );
  expect(met.length).toBeGreaterThan(40);
  expect(met.filter(({ hint }) => COMMAND_OR_FLAG.test(hint))).toEqual([]);
});

test('a front end words only codes that exist, from the data that they have', () => {
  const codes = new Set(errors.map(({ code }) => code));
  expect([...Object.keys(COMMAND_HINTS), ...Object.keys(APP_HINTS)].filter((code) => !codes.has(code))).toEqual([]);
  const read = Object.keys(COMMAND_HINTS).flatMap((code) => {
    const fields = [];
    commandHint({ code, data: new Proxy({}, { get: (_, field) => fields.push(field) }) });
    return fields.map((field) => ({ code, field }));
  });
  expect(read.length).toBeGreaterThan(20);
  const isGiven = ({ code, field }) => errors.every((error) => error.code !== code || error.fields.includes(field));
  expect(read.filter((each) => !isGiven(each))).toEqual([]);
});

test("a server's error keeps its code and data, with one hint for a terminal and one for any front end", () => {
  const sent = errorReply(new MudError('busy/locked', 'It is locked.', 'Try later.', { branch: 'next' }));
  expect(sent.hint).toContain('`mud lock break --branch next`');
  const error = received(sent);
  expect(error.toJSON()).toEqual({
    kind: 'busy',
    code: 'locked',
    message: 'It is locked.',
    hint: sent.hint,
    plainHint: 'Try later.',
    data: { branch: 'next' },
  });
  expect(commandHint(error)).toBe(sent.hint);
});

test('an error of an older server, and one with a code of a newer, keep the hint that came', () => {
  const older = received({ kind: 'input', message: 'No.', hint: 'Pass --yes.' });
  expect([older.code, older.data, commandHint(older), older.plainHint]).toEqual([
    'input',
    {},
    'Pass --yes.',
    'Pass --yes.',
  ]);
  const newer = received({ kind: 'input', code: 'to-come', message: 'No.', hint: 'Pass --yes.', plainHint: 'Agree.' });
  expect([newer.code, commandHint(newer), newer.plainHint]).toEqual(['to-come', 'Pass --yes.', 'Agree.']);
});

test('a program can still make an error from a kind alone', () => {
  expect(new MudError('not-found', 'Gone.', 'Look again.')).toMatchObject({
    kind: 'not-found',
    code: 'not-found',
    hint: 'Look again.',
  });
});
