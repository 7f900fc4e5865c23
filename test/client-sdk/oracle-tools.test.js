import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { edited } from '../support/edits.js';
import { oracleTools, writeRpd } from '../support/oracle-tools.js';
import { poolList } from '../support/pool-list.js';
import { sample } from '../support/sample.js';
import { precision, run, Team } from '../support/team.js';

const PASSWORD = 'Ge$heim (1) "ü"';

/** A team whose administrator has the tools. `mud` also checks that a command leaves no file and tells no password. */
async function withTools(where = { PATH: oracleTools() + delimiter + process.env.PATH }) {
  const team = await Team.start();
  const temporary = join(team.folder, 'tmp');
  mkdirSync(temporary);
  const mud = async (args, more) => {
    const env = {
      ...team.environment('admin'),
      ...where,
      MUD_RPD_PASSWORD: PASSWORD,
      MUD_DEBUG: '1',
      TMPDIR: temporary,
      ...more,
    };
    const result = await run('mud', args, { env, cwd: team.folder });
    expect(readdirSync(temporary)).toEqual([]);
    expect(result.text + JSON.stringify(team.log)).not.toContain('heim');
    return result;
  };
  writeRpd(team.folder, 'old.rpd', sample, PASSWORD);
  writeRpd(team.folder, '-new one.RPD', edited(sample, precision(71)), PASSWORD);
  return { team, mud };
}

describe.skipIf(process.platform === 'win32')("with Oracle's tools", () => {
  test('an .rpd is compared, imported, exported and checked for drift, and becomes a master', async () => {
    const { team, mud } = await withTools();
    expect((await mud(['compare', 'old.rpd', './-new one.RPD'])).stdout).toContain('DISCOUNT_AMOUNT');
    expect((await mud(['import', './-new one.RPD', '--base', 'old.rpd'])).stdout).toContain('Version 2 brings');
    await team.ask('admin', 'setEnvironment', { environment: 'prod', poolList: JSON.stringify(poolList(sample)) });
    const exported = await mud(['export', 'out/live.rpd', '--environment', 'prod'], {
      STAND_IN_REPORT: 'WARNING: [39003] One',
    });
    expect(exported.stdout).toMatch(/Wrote version 2.*Oracle's check says:\n +WARNING: \[39003\]/s);
    await team.ask('admin', 'markDeployed', { environment: 'prod', version: 2 });
    expect((await mud(['drift', 'out/live.rpd', '--environment', 'prod'])).code).toBe(0);
    expect((await mud(['export', 'out/live.rpd'])).stderr).toContain('exists already');
    for (const args of [
      ['export', 'patch.rpd', '--environment', 'prod', '--patch'],
      ['convert', 'old.rpd', '--output', 'new.rpd'],
    ])
      expect(await mud(args)).toMatchObject({ code: 2, stderr: expect.stringContaining('.rpd') });
    expect((await mud(['master', 'add', 'other', 'old.rpd'])).stdout).toContain('Imported 131 files');
  });

  test('they are found in the folder that a setting names, and a folder without them is said to be one', async () => {
    const { team, mud } = await withTools({ MUD_ORACLE_TOOLS: oracleTools('.sh') });
    expect((await mud(['compare', 'old.rpd', 'old.rpd'])).stdout).toContain('No differences');
    expect(await mud(['compare', 'old.rpd', 'old.rpd'], { MUD_ORACLE_TOOLS: team.folder })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('has no program biserverxmlgen'),
    });
  });

  test.each([
    ['a wrong password', { MUD_RPD_PASSWORD: 'not geheim' }, /password is wrong.*-P \*+ /, false],
    ['no password', { MUD_RPD_PASSWORD: '' }, /needs a password.*MUD_RPD_PASSWORD/s, true],
    ['a tool that fails', { STAND_IN: 'fail' }, /could not (read|write).*nQSError/s, true],
    ['a tool that writes nothing', { STAND_IN: 'nothing' }, /wrote no/, true],
  ])('%s gives an error, and nothing is made', async (_, env, message, failsExport) => {
    const { team, mud } = await withTools();
    const commands = [['master', 'add', 'other', 'old.rpd'], ...(failsExport ? [['export', 'out.rpd']] : [])];
    for (const command of commands)
      expect(await mud(command, env)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
    expect(existsSync(join(team.folder, 'out.rpd'))).toBe(false);
    expect((await team.client('admin').call('listMasters', {})).masters).toHaveLength(1);
  });

  test('a tool that hangs is ended, with the program that its script has started', async () => {
    const { team, mud } = await withTools();
    const env = { STAND_IN: 'hang', STAND_IN_PID: join(team.folder, 'pid'), MUD_ORACLE_TIMEOUT: '4' };
    expect(await mud(['export', 'out.rpd'], env)).toMatchObject({
      code: 5,
      stderr: expect.stringMatching(/did not end within 4 seconds.*Waiting/s),
    });
    const status = `/proc/${readFileSync(env.STAND_IN_PID, 'utf8')}/cmdline`;
    await expect.poll(() => existsSync(status) && readFileSync(status, 'utf8')).toBeFalsy();
  });
});

test("without Oracle's tools, an .rpd is refused with the command that converts it", async () => {
  const { team, mud } = await withTools({});
  expect((await mud(['import', 'old.rpd', '--base', 1])).stderr).toContain(
    'biserverxmlgen -M -R old.rpd -P PASSWORD -D FOLDER',
  );
  expect(await mud(['export', 'new.rpd'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('validaterpd -P PASSWORD'),
  });
  expect(existsSync(join(team.folder, 'new.rpd'))).toBe(false);
});
