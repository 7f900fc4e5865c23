import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { OPERATIONS, setCatalog } from '../../client-sdk/index.ts';
import { connectionsIn } from '../../merge-engine/index.ts';
import { SAMPLE_CATALOG } from '../support/catalog.js';
import { message } from '../support/review.js';
import { adding, editFolder, Team } from '../support/team.js';

const PLANTED = /Planted/;
const everything = { projects: null, withConnections: true };

/** Adds the variables that will hold passwords. Nothing reads them yet, and their names give nothing away. */
function declare(edit) {
  for (const name of ['DIRECT', 'IN_STRING', 'IN_SIGN_IN', 'WHOLE', 'SOURCE', 'INNER', 'IN_SCRIPT', 'OF_LDAP'])
    edit.addVariable(name, name === 'WHOLE' ? "'reader/Planted0'" : "'Planted0'");
  edit.replace('SOURCE', edit.formula('Expr', "'dw'"));
  edit.addVariable('OUTER', 'VALUEOF([INNER])');
  edit.addInitBlock('Sign-in', 'Init Pool', "SELECT 'Planted0' FROM DUAL", [edit.addVariable('FILLED', "'Planted0'")]);
}

function connect(edit) {
  const databaseRef = edit.find('Database:Warehouse');
  const pools = [
    { password: 'VALUEOF(DIRECT)', dataSource: 'VALUEOF(SOURCE)' },
    { password: 'valueof("Outer")', dataSource: 'DSN=dw;PWD=VALUEOF(IN_STRING)' },
    { password: 'VALUEOF(FILLED)', dataSource: 'reader/VALUEOF(IN_SIGN_IN)@dw' },
    { dataSource: 'VALUEOF(WHOLE)@dw' },
  ];
  for (const [place, settings] of pools.entries())
    edit.addObject('ConnectionPool', `Pool ${place}`, { databaseRef, ...settings });
  const script = { tag: 'Value', attributes: {}, children: [], text: 'SET ROLE r IDENTIFIED BY VALUEOF(IN_SCRIPT)' };
  edit.append('Pool 0', { tag: 'PostConnectString', attributes: {}, children: [script], text: '' });
  edit.addObject('LDAPServer', 'Directory', { password: 'VALUEOF(OF_LDAP)' });
}

/** Gives every place a new password. */
const planting = (round) => (edit) => {
  const secret = `Planted${round}`;
  for (const name of ['DIRECT', 'IN_STRING', 'IN_SIGN_IN', 'INNER', 'IN_SCRIPT', 'OF_LDAP', 'FILLED'])
    edit.replace(`Variable:${name}`, edit.formula('Expr', `'${secret}'`));
  for (const [name, value] of [
    ['WHOLE', `reader/${secret}`],
    ['SOURCE', `reader/${secret}@dw`],
  ])
    edit.replace(`Variable:${name}`, edit.formula('Expr', `'${value}'`));
  edit.setInitQuery('Sign-in', `SELECT '${secret}' FROM DUAL`, ['FILLED']);
  edit.set('Warehouse Pool', { password: secret, dataSource: `reader/${secret}@//db.invalid:1521/dw` });
  edit.set('Init Pool', { user: `reader/${secret}`, dataSource: `jdbc:oracle:thin:reader/"a@${secret}"@dw` });
  edit.set('Planning Pool', { dataSource: `https://reader:${secret}@planning.invalid/xmla` });
};

/** The operations that hand out the model's files, which need their passwords, and those that take no part in it. */
const NOT_ASKED = ['exportMaster', 'openCheckout', 'getOriginals'];

test('no planted password is in the answer of any route for any role, in the log, or in a webhook', async () => {
  const team = await Team.start({ logLevel: 'debug', memoryGuard: { diagnostics: true } });
  const said = [];
  const hook = createServer(async (request, response) =>
    response.end(String(said.push(['webhook', await text(request)]))),
  );
  await once(hook.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => hook.close().closeAllConnections());
  const noted = async (what, answer) => said[said.push([what, await answer]) - 1][1];
  await noted('webhook added', team.ask('admin', 'addWebhook', { url: `http://127.0.0.1:${hook.address().port}` }));
  team.tokens.aud = (await team.client('admin').call('addUser', { name: 'aud', role: 'auditor' })).token;

  await team.publish('admin', declare, everything);
  await noted('publish', team.publish('admin', connect, everything));
  await noted('publish', team.publish('admin', planting(1), everything));
  await team.ask('admin', 'addBranch', { name: 'next' });
  const [stopped, proposer] = [
    await team.checkOut('admin', planting(2), null),
    await team.checkOut('admin', planting(3), null),
  ];
  await noted('propose', proposer.propose({ message, withConnections: true }));
  editFolder(proposer.folder, planting(4));
  await noted('propose', proposer.propose({ message, withConnections: true }));
  await noted('publish', team.publish('admin', planting(5), { ...everything, branch: 'next' }));
  await noted('publish', team.publish('admin', planting(6), everything));
  expect(
    (await noted('conflicts', stopped.publish({ message, withConnections: true }))).conflicts.length,
  ).toBeGreaterThan(10);
  await noted('status', stopped.status({ check: true }));
  const replay = { source: 'next', into: 'main' };
  const { conflicts } = await noted('preview', team.ask('admin', 'mergeBranch', { ...replay, dryRun: true }));
  const { id, fingerprint } = conflicts.find(({ object }) => object.name === '"DIRECT"');
  const typing = (value) =>
    team.ask('admin', 'mergeBranch', {
      ...replay,
      prefer: 'ours',
      decisions: [{ id, fingerprint, choice: { value } }],
    });
  await expect(typing("'********'")).rejects.toMatchObject({ code: 'masked-value' });
  await typing("'Planted7'");
  const master = await team.master();
  await noted('set', team.ask('admin', 'setEnvironment', { environment: 'live', connections: connectionsIn(master) }));
  await noted('revert', team.ask('admin', 'revertVersion', { version: 3, prefer: 'ours' }));
  await (await team.checkOut('ana', adding('PLAIN'))).propose({ message });
  await team.restart();

  await setCatalog(team.client('admin'), SAMPLE_CATALOG);
  const versions = [2, 3, 4, 6, 7, 8];
  const objects = ['Variable', 'InitBlock', 'ConnectionPool', 'LDAPServer'].flatMap((type) =>
    master.ofType(type).map((each) => each.id),
  );
  const values = {
    master: ['main'],
    at: versions,
    version: versions,
    from: [1, 2, 5],
    to: [2, 4, 7, 8],
    object: [...objects, master.outlines().find(({ type }) => type === 'PresentationColumn').id],
    of: [master.ofType('BusinessModel')[0].id],
    text: ['Planted'],
    proposal: [1, 2],
    since: [1],
    checkout: [stopped.info.id],
    request: [crypto.randomUUID()],
    environment: ['live'],
    webhook: [1],
    file: ['shared/logistics/load+times'],
  };
  const reads = Object.entries(OPERATIONS).filter(
    ([name, { method }]) => (method === 'GET' || name === 'makePatch') && !NOT_ASKED.includes(name),
  );
  const answered = new Set();
  for (const [name, { input }] of reads) {
    const fields = Object.entries(input.shape).filter(
      ([field, schema]) => values[field] && (field === 'at' || !schema.isOptional()),
    );
    const inputs = fields.reduce(
      (all, [field]) => all.flatMap((some) => values[field].map((value) => ({ ...some, [field]: value }))),
      [{}],
    );
    // What is asked about many objects is asked by each role in turn.
    for (const [place, each] of inputs.entries())
      for (const user of ['vic', 'aud', 'ana', 'admin'].filter((_, turn) => inputs.length < 20 || turn === place % 4)) {
        const asking = team.client(user).call(name, each);
        await noted(
          `${name} ${JSON.stringify(each)}`,
          asking.then(
            (answer) => answered.add(name) && answer,
            (error) => error.toJSON(),
          ),
        );
      }
  }
  expect(reads.map(([name]) => name).filter((name) => !answered.has(name))).toEqual([]);
  said.push(['log', team.log]);
  expect(said.filter(([what]) => what === 'webhook').length).toBeGreaterThan(5);
  expect(JSON.stringify(said)).toContain('reader/********@');
  expect(
    said
      .filter(([, answer]) => PLANTED.test(JSON.stringify(answer)))
      .map(([what, answer]) => [what, /.{0,200}Planted/.exec(JSON.stringify(answer))[0]]),
  ).toEqual([]);
});

test('a variable that holds a password comes into no checkout by `include`, and an ordinary one is shown', async () => {
  const team = await Team.start();
  await team.publish(
    'admin',
    (edit) => {
      declare(edit);
      edit.addObject('ConnectionPool', 'Payroll Pool', {
        databaseRef: edit.addObject('Database', 'Payroll', {}),
        dataSource: 'reader/VALUEOF(IN_SIGN_IN)@dw',
        password: 'VALUEOF(OUTER)',
        user: 'VALUEOF(SOURCE)',
      });
    },
    everything,
  );
  const ana = await team.checkOut('ana');
  for (const name of ['IN_SIGN_IN', 'INNER'])
    await expect(ana.refresh({ include: [name] })).rejects.toMatchObject({ code: 'password-not-granted' });
  expect(JSON.stringify(await team.ask('vic', 'getObject', { object: 'SOURCE' }))).toContain("'dw'");
});
