import { expect, test } from 'vitest';
import { branched } from '../support/branches.js';
import { precision } from '../support/team.js';

test.each(['merge', 'pick'])('a %s that changed nothing says why', async (kind) => {
  const { team, commit, merge, pick } = await branched('other', 'alike');
  await commit('main', precision(71));
  const shown = async (source) => {
    const { version } = await { merge, pick }[kind](source, 'main', { prefer: 'theirs' });
    return (await team.mud('vic', 'show', version)).stdout;
  };
  expect(await shown(await commit('other', precision(72)))).toContain(
    `No object changed. The ${kind} kept the target’s side in 1 conflict, and so left main as it was.`,
  );
  expect(await shown(await commit('alike', precision(71)))).toContain(
    `No object changed. The ${kind} had nothing that would change main.`,
  );
});
