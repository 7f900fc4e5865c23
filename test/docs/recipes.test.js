/** Each recipe, from the situation that it describes. Oracle's tools are stand-ins. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, onTestFinished, test } from 'vitest';
import { exportMaster, MudClient } from '../../client-sdk/index.ts';
import { compare, findObject } from '../../merge-engine/index.ts';
import { initDirectory, startServer } from '../../server/server.ts';
import { branched } from '../support/branches.js';
import { edited } from '../support/edits.js';
import { manyEdits } from '../support/many-edits.js';
import { oracleTools, writeRpd } from '../support/oracle-tools.js';
import { withOtherIds } from '../support/other-ids.js';
import { poolList } from '../support/pool-list.js';
import { returnsStar } from '../support/returns-star.js';
import { repositoryIn, sample } from '../support/sample.js';
import { adding, editFolder, has, precision, scratch, Team } from '../support/team.js';
import { follow, pageOf } from './follow.js';

const PASSWORD = 'Of the rpd';
const withTools = (env) => ({ ...env, MUD_ORACLE_TOOLS: oracleTools(), MUD_RPD_PASSWORD: PASSWORD });
const asAdministrator = (team) => ({ cwd: team.folder, env: withTools(team.environment('admin')) });

test('drift', async () => {
  const team = await Team.start();
  const environment = 'production';
  await team.ask('admin', 'setEnvironment', { environment, poolList: JSON.stringify(poolList(sample)) });
  await team.ask('admin', 'markDeployed', { environment, version: 1 });
  await team.publish('ana', adding('UNFINISHED'));
  const deployed = team.newFolder();
  await exportMaster(team.client('admin'), deployed, { master: 'main', at: 1, environment });
  const live = edited(repositoryIn(deployed), (editor) => [
    editor.replace(editor.find('VAT_RATE'), editor.formula('Expr', '0.09')),
    editor.set('ConnectionPool:Init Pool', { password: 'C0FFEE00' }),
  ]);
  writeRpd(team.folder, 'live.rpd', live, PASSWORD);
  await follow(pageOf('drift'), asAdministrator(team));
  const changedIn = async (version) => compare(sample, await team.master(version)).map(({ object }) => object.type);
  expect([await changedIn(3), await changedIn(4)]).toEqual([['PhysicalColumn', 'Variable'], ['Variable']]);
});

test('an upgrade', async () => {
  const team = await Team.start();
  await team.publish('ana', manyEdits(3));
  const eleven = edited(sample, (editor) => [
    manyEdits(2)(editor),
    editor.rename('PhysicalTable:STG_RETURNS', 'RETURNS'),
  ]);
  for (const [number, release] of Object.entries({
    10: sample,
    11: eleven,
    12: edited(eleven, (editor) => editor.addPhysicalColumn('PhysicalTable:RETURNS', 'OF_12')),
  }))
    writeRpd(team.folder, `release-${number}.rpd`, withOtherIds(release, number), PASSWORD);
  const fillIn = (file) => {
    const { data } = Papa.parse(readFileSync(file, 'utf8').trim(), { header: true });
    writeFileSync(file, Papa.unparse(data.map((row) => ({ ...row, take: row.take || 'upgrade' }))));
  };
  await follow(pageOf('upgrade'), {
    ...asAdministrator(team),
    before: (line) => void (line.includes('--from') && fillIn(join(team.folder, 'conflicts.csv'))),
  });
  const master = await team.master();
  expect(findObject(master, 'PhysicalTable:RETURNS').id).toBe(findObject(sample, 'PhysicalTable:STG_RETURNS').id);
  expect(compare(await team.master(4), master)).toMatchObject([{ kind: 'added' }]);
});

test('a promotion', async () => {
  const { team } = await branched('test');
  const derived = (name, formula) => (editor) => editor.addLogicalColumn('Fact - Orders', name, formula);
  await team.publish('ben', derived('Overhead', '0.05 * [Fact - Orders.Cost]'), { message: 'BI-190 overhead' });
  await team.publish('ana', derived('Net Margin', '[Fact - Orders.Margin] - [Fact - Orders.Overhead]'), {
    message: 'BI-204 net margin',
  });
  await team.publish('ben', adding('UNFINISHED'), { message: 'BI-2041 a start' });
  await team.publish('ana', (editor) => editor.describe('Net Margin', 'After overhead'), { message: 'Explain BI-204' });
  await follow(pageOf('promotion'), asAdministrator(team));
  const promoted = await team.master('test');
  expect(['Net Margin', 'UNFINISHED'].map((name) => has(promoted, name))).toEqual([true, false]);
});

test('a new star', async () => {
  const team = await Team.start();
  const before = (line) => {
    if (line.includes('publish')) editFolder(join(team.folder, 'returns'), returnsStar);
    return /checkout|-C/.test(line) ? team.environment('ana') : {};
  };
  await follow(pageOf('new-star'), { ...asAdministrator(team), before });
  const later = repositoryIn((await team.checkOut('ana', undefined, ['Returns'])).folder);
  expect(['Fact - Returns', 'Dim - Customer'].map((name) => has(later, name))).toEqual([true, true]);
});

test('the move from Oracle', async () => {
  const cwd = scratch();
  const { token } = await initDirectory(join(cwd, 'shared'), { admin: 'admin' });
  const { url, close } = await startServer(join(cwd, 'shared'), { port: 0, log: { write() {} } });
  onTestFinished(close);
  const second = edited(sample, precision(71));
  writeRpd(join(cwd, 'old'), 'sales-1.rpd', sample, PASSWORD);
  writeRpd(join(cwd, 'old'), 'sales-2.rpd', second, PASSWORD);
  writeRpd(cwd, 'sales.rpd', edited(second, adding('SALES_CHANNEL')), PASSWORD);
  await follow(pageOf('moving'), { cwd, env: withTools({ MUD_URL: url, MUD_TOKEN: token }) });
  const { versions } = await new MudClient({ url, token }).call('listVersions', { master: 'sales' });
  expect(versions.map(({ author }) => author)).toEqual(['ana', 'ben', 'ana']);
  expect(readFileSync(join(cwd, 'invitations.csv'), 'utf8').match(/\/invitation#/g)).toHaveLength(3);
});
