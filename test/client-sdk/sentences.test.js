import { expect, test } from 'vitest';
import { consequencesOf } from '../../client-sdk/text/consequences.ts';
import { utcTime } from '../../client-sdk/text/layout.ts';
import { summarizeOutcome } from '../../client-sdk/text/outcomes.ts';
import { needsText } from '../../client-sdk/text/proposal-report.ts';
import { stateOf } from '../../client-sdk/text/proposals.ts';
import { summarizeBranchMerge, summarizePick } from '../../client-sdk/text/replays.ts';
import { holderText, unlistedList } from '../../client-sdk/text/reports.ts';
import { sentenceText } from '../../client-sdk/text/sentences.ts';
import { MEMBER_KINDS, memberListOf } from '../../merge-engine/basics.ts';

const table = { id: 't', type: 'LogicalTable', name: '"Sales"."Orders"' };
const project = { id: 'p', type: 'Project', name: '"Orders"' };
const report = { version: null, conflicts: [], decisions: [], changes: [], findings: [], skipped: [] };

test('an object has a capital letter only at the start of a sentence, and an empty list has no title', () => {
  expect(unlistedList([{ object: table, list: 'fact tables', from: project }])).toBe(
    'Also left out of lists:\n  Logical table "Sales"."Orders", from the fact tables of project "Orders"',
  );
  expect(unlistedList([])).toBe('');
});

test("a lock's times are put into words by the caller", () => {
  const holder = { user: 'ana', purpose: 'merge', since: '2026-01-02T10:00:00Z', expires: '2026-01-02T10:30:00Z' };
  expect(holderText(holder, utcTime)).toBe(
    'ana for a merge since 2026-01-02 10:00 UTC; the lease ends at 2026-01-02 10:30 UTC',
  );
});

test('errors stop a publish and not a refresh, and conflicts stop both', () => {
  const failing = { ...report, checkoutVersion: 3, findings: [{ severity: 'error' }] };
  expect(summarizeOutcome('publish', failing)).toEqual({
    isStopped: true,
    headline: ['Nothing was published: the errors must be mended first.'],
  });
  expect(summarizeOutcome('refresh', failing)).toEqual({
    headline: ['The checkout is at version 3. Nothing new came.'],
  });
  expect(summarizeOutcome('refresh', { ...report, conflicts: [{}] })).toEqual({
    isStopped: true,
    headline: ['The checkout is unchanged: 1 conflict to decide.'],
  });
});

test('a pick or a merge that changes no object is needless only if it adds nothing to history', () => {
  const empty = { ...report, source: 4, into: 'main', incoming: 0 };
  expect(summarizePick(empty)).toEqual({ headline: 'main has version 4 already.', isNeedless: true });
  expect(summarizePick({ ...empty, incoming: 1 })).toEqual({
    headline: expect.stringContaining('still worth making'),
    isNeedless: false,
  });
  expect(summarizeBranchMerge('next', empty).isNeedless).toBe(true);
  expect(summarizeBranchMerge('next', { ...empty, decisions: [{}] }).isNeedless).toBe(false);
});

test('a proposal needs its conflicts decided before its approvals and tests, and a failed test is a danger', () => {
  const proposal = {
    number: 7,
    standing: { state: 'conflicts', conflictCount: 2 },
    lacking: { approvals: [{ project: 'Orders', count: 1, leads: ['ben'] }], tests: ['smoke'] },
    verdicts: [{ test: 'smoke', passed: false }],
  };
  expect(needsText(proposal).split('\n  ')).toEqual([
    'It needs:',
    'a decision on 2 conflicts: mud conflicts --proposal 7',
    '1 approval for "Orders", from ben or an administrator',
    'a pass of the test smoke',
  ]);
  expect(stateOf({ ...proposal, standing: { state: 'clean' } })).toEqual({ text: 'failed smoke', tone: 'danger' });
});

test("a choice says whose namesake it deletes, and that it is an administrator's", () => {
  const namesake = { ...table, id: 'u' };
  const ours = { effects: [{ action: 'deletes', object: namesake, properties: [] }], outside: [project] };
  const conflict = { kind: 'name', object: table, involved: [namesake], choices: { ours } };
  const consequences = consequencesOf(conflict, 'ours', { ours: 'yours', theirs: 'master' });
  expect(consequences.map(({ sentence, tone }) => [sentenceText(sentence), tone])).toEqual([
    ['deletes logical table "Sales"."Orders" (master)', undefined],
    ['reaches outside the subset, so only an administrator may choose it', 'warning'],
  ]);
});

test('the page lists every candidate for the kinds of member that are at the top of a layer', () => {
  expect(MEMBER_KINDS.filter((kind) => memberListOf(kind).isTopOfLayer)).toEqual([
    ...['subjectAreas', 'roles', 'users', 'variables', 'initBlocks', 'listCatalogs'],
    'excludedSubjectAreas',
  ]);
});
