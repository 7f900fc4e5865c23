import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addMaster } from '../../client-sdk/index.ts';
import { readSettings } from '../../server/storage/settings.ts';
import { sample } from '../support/sample.js';
import { adding, Team } from '../support/team.js';

const objections = (team) => team.log.filter(({ msg }) => msg === 'the memory guard objects').map(({ limit }) => limit);
const importing = (team) => addMaster(team.client('admin'), 'other', sample);

test('the settings that init writes are the defaults, and admit a master of 1 GB', async () => {
  const team = await Team.prepare();
  const written = readSettings(join(team.shared, 'settings.json'));
  expect(written).toEqual(readSettings(join(team.shared, 'none.json')));
  expect(written.memoryGuard.maxTransferSize).toBeGreaterThan(2 ** 30);
  expect(readFileSync(join(team.shared, 'settings.json'), 'utf8')).toContain('"maxTransferSize": "2GB"');
});

test('sizes are read with their units, and a wrong setting is named', async () => {
  const team = await Team.prepare();
  const read = (settings) => {
    team.configure(settings);
    return readSettings(join(team.shared, 'settings.json'));
  };
  const sizes = ['1500KB', '300 mb', '2GB', '0', 0, 512].map((maxRequestSize) =>
    read({ memoryGuard: { maxRequestSize } }),
  );
  expect(sizes.map(({ memoryGuard }) => memoryGuard.maxRequestSize)).toEqual([
    1_536_000,
    314_572_800,
    2 ** 31,
    0,
    0,
    512,
  ]);
  expect(() => read({ memoryGuard: { maxRequestSize: 'lots' } })).toThrow('memoryGuard.maxRequestSize must be a size');
  expect(() => read({ leaseMinuts: 5 })).toThrow('leaseMinuts');
});

test.each([
  ['maxRequestSize', '50KB', (team) => team.checkOut('ana')],
  ['maxTransferSize', '50KB', (team) => team.master()],
  ['maxTransferSize', '50KB', importing],
  ['maxFileSize', '2KB', importing],
  ['maxFiles', 100, importing],
  ['jobTimeoutSeconds', 0.001, importing],
])('%s refuses by name, only logs in test mode, and is off at 0', async (limit, value, attempt) => {
  const team = await Team.start({ memoryGuard: { [limit]: value } });
  await expect(attempt(team)).rejects.toThrow(limit);
  for (const [memoryGuard, isLogged] of [
    [{ [limit]: value, mode: 'test' }, true],
    [{ [limit]: 0 }, false],
  ]) {
    const lenient = await Team.start({ memoryGuard });
    await attempt(lenient);
    expect(objections(lenient).includes(limit)).toBe(isLogged);
  }
});

test('when memory is short, a large request waits and is refused, after one collection, while small ones pass', async () => {
  const memoryGuard = {
    freeMemoryThreshold: '9999GB',
    largeRequestSize: '200KB',
    waitForMemorySeconds: 0.3,
    diagnostics: true,
  };
  const team = await Team.start({ memoryGuard });
  for (const attempt of [() => team.master(), () => importing(team)])
    await expect(attempt()).rejects.toMatchObject({
      kind: 'busy',
      message: expect.stringContaining('freeMemoryThreshold'),
    });
  expect(team.log.filter(({ msg }) => msg === 'collected garbage')).toHaveLength(1);
  expect((await team.publish('ana', adding('SMALL'))).version).toBe(2);
  expect(team.log).toContainEqual(expect.objectContaining({ job: 'mergeWork', memory: expect.any(Number) }));
});

test('with the heap capped at 256 MB, what is too large, too deep or too many is refused, and the server goes on', async () => {
  const team = await Team.prepare({ memoryGuard: { maxFiles: 20_000 } });
  await team.spawn({ env: { NODE_OPTIONS: '--max-old-space-size=256' } });
  const object = (number, inner) => Buffer.from(`<Variable mdsid="m${number}" name="V${number}">${inner}</Variable>`);
  const send = (files) => team.client('admin').exchange('addMaster', { name: 'other' }, files);
  const one = (bytes) => send([{ path: 'Variable/one.xml', bytes }]);
  await expect(one(Buffer.alloc(200 * 2 ** 20, ' '))).rejects.toThrow('Variable/one.xml is larger than maxFileSize');
  await expect(one(object(1, '<a>'.repeat(200_000) + '</a>'.repeat(200_000)))).rejects.toThrow(/one\.xml.*nest deeper/);
  await expect(one(object(1, '<a b="c"/>'.repeat(3_000_000)))).rejects.toThrow(/one\.xml.*more than/);
  const many = Array.from({ length: 25_000 }, (_, number) => ({
    path: `Variable/${number}.xml`,
    bytes: object(number, ''),
  }));
  await expect(send(many)).rejects.toThrow('more files than maxFiles');
  expect((await team.publish('ana', adding('AFTERWARDS'))).version).toBe(2);
});
