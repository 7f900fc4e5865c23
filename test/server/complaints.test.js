import { expect, test } from 'vitest';
import { adding, Team } from '../support/team.js';

const refusalOf = (request) => request.then(expect.unreachable, ({ code, message, data }) => [code, message, data]);

test('a message of spaces is refused as the message, and programs get the path of its field', async () => {
  const team = await Team.start();
  const checkout = await team.checkOut('ana', adding('NEW'));
  const expected = ['invalid-request', 'The message must not be empty.', { field: 'action.message' }];
  expect(await refusalOf(checkout.publish({ message: '  ' }))).toEqual(expected);
  expect(await refusalOf(checkout.propose({ message: '\n' }))).toEqual(expected);
});

test("a mistake that a person can type is told in a person's words", async () => {
  const team = await Team.start();
  const pools = [{ name: 'Pool', dataSource: '\x01' }];
  const cases = [
    ['mergeBranch', { source: 1, into: '' }, 'into', 'The target branch must not be empty.'],
    [
      'mergeBranch',
      { source: 1, into: 'main', wait: 4000 },
      'wait',
      'The number of seconds to wait must be at most 3600.',
    ],
    ['protectBranch', { name: 'main', approvals: 1.5 }, 'approvals', 'The number of approvals must be a whole number.'],
    ['listVersions', { page: 'two' }, 'page', 'The page must be a number.'],
    ['addTag', { name: 'x'.repeat(5001) }, 'name', 'The name must have at most 5000 characters.'],
    ['addWebhook', { url: 'nowhere' }, 'url', 'The URL must start with http:// or https://.'],
    [
      'protectBranch',
      { name: 'main', tests: ['fine', 'not fine'] },
      'tests.1',
      'Entry 2 of the tests must be letters, digits and . _ / -, and at most 64 of them.',
    ],
    [
      'setEnvironment',
      { environment: 'live', connections: { pools, variables: [] } },
      'connections.pools.0.dataSource',
      'The data source in entry 1 of the pools must not hold a control character.',
    ],
  ];
  for (const [operation, input, field, message] of cases)
    expect(await refusalOf(team.ask('admin', operation, input))).toEqual(['invalid-request', message, { field }]);
});

test("each mistake gets a sentence, and a program's keeps the field's path and the validator's words", async () => {
  const team = await Team.start();
  const refusal = async (input) => (await refusalOf(team.client('admin').call('addUser', input)))[1];
  expect(await refusal({ name: '-', rank: 1 })).toBe(
    'The name must be letters, digits and . _ @ -, and at most 64 of them. The role must be given. The request: Unrecognized key: "rank".',
  );
  expect(await refusal({ name: 7, role: 'viewer' })).toBe('The name: Invalid input: expected string, received number.');
});
