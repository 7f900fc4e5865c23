import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Glancer } from '../../client-sdk/folder/disk.ts';
import { scratch } from '../support/team.js';

test.each([1, 5000, 2 ** 20 - 1, 2 ** 20, 2 ** 20 + 1])(
  'a file of %d bytes holds them, and no fewer, more or others',
  (size) => {
    const [path, bytes, glancer] = [join(scratch(), 'file'), Buffer.alloc(size, 'ab'), new Glancer()];
    writeFileSync(path, bytes);
    const [fewer, x] = [bytes.subarray(0, -1), Buffer.from('x')];
    const candidates = [bytes, fewer, Buffer.concat([bytes, x]), Buffer.concat([fewer, x])];
    expect(candidates.map((each) => glancer.holds(path, each))).toEqual([true, false, false, false]);
  },
);
