import { type BranchInfo, counted, MAIN } from '../../../client-sdk/index.ts';
import { groupBy, MudError, unique } from '../../../merge-engine/basics.ts';
import type { Branch } from '../../storage/branch.ts';
import type { Master } from '../../storage/master.ts';
import type { Handlers, Services } from '../context.ts';
import { refuseIfMoved } from './moved.ts';
import { addName, removeName } from './names.ts';

/** Returns a function that describes a master's branches as they are at this moment. */
function branchDescriber({ state }: Services, master: Master): (branch: Branch) => BranchInfo {
  const [main, workBetween] = [master.branch().head, master.versions.history.workCounter()];
  const checkouts = groupBy(state.checkouts.list(master.name), ({ branch }) => branch);
  return ({ name, head, lock }) => ({
    name,
    head: master.version(head),
    lock: lock.state,
    ahead: workBetween(main, head),
    behind: workBetween(head, main),
    checkoutCount: checkouts.get(name)?.length ?? 0,
    protection: state.protections.of(master.name, name) ?? null,
  });
}

function refuseInUse({ state }: Services, master: Master, { name }: Branch): void {
  if (state.protections.of(master.name, name))
    throw new MudError('input/remove-protected-branch', `${name} is protected.`, 'Remove its protection first.', {
      branch: name,
    });
  const numbers = state.proposals
    .list(master.name, ['open'])
    .flatMap((each) => (each.branch === name ? each.number : []));
  if (numbers.length > 0)
    throw new MudError(
      'input/branch-has-proposals',
      `${name} has ${counted(numbers.length, 'open proposal')}: ${numbers.join(', ')}.`,
      'Publish or decline each.',
      { proposals: numbers },
    );
  const checkouts = state.checkouts.list(master.name).filter((each) => each.branch === name);
  if (checkouts.length === 0) return;
  const users = unique(checkouts.map(({ user }) => user)).join(', ');
  throw new MudError(
    'input/branch-has-checkouts',
    `${name} has ${counted(checkouts.length, 'open checkout')}, of ${users}.`,
    'Have their work published, and close them.',
    { count: checkouts.length },
  );
}

function refuseUnmerged({ branches, versions: { history } }: Master, branch: Branch): void {
  const others = branches.filter((each) => each !== branch).map(({ head }) => head);
  const count = history.countWork({
    of: history.graph.ancestryOf(branch.head),
    without: history.graph.ancestryOf(...others),
  });
  if (count === 0) return;
  throw new MudError(
    'input/branch-not-merged',
    `${branch.name} has ${counted(count, 'version')} that no other branch has merged.`,
    'Merge it, or abandon its versions.',
    { branch: branch.name, count },
  );
}

export const BRANCHES = {
  listBranches(input, context) {
    const master = context.masters.get(input.master);
    return { branches: master.branches.map(branchDescriber(context, master)) };
  },

  async addBranch(input, context) {
    const master = context.masters.get(input.master);
    const { name } = await addName(context, master, 'branch', input.name, input.from);
    return branchDescriber(context, master)(master.branch(name));
  },

  removeBranch(input, context) {
    const master = context.masters.get(input.master);
    const branch = master.branch(input.name);
    const { name } = branch;
    if (name === MAIN)
      throw new MudError('input/remove-main', 'Every master keeps its branch main.', 'Name another branch.');
    refuseInUse(context, master, branch);
    return branch.locked({ user: context.user.name, purpose: 'maintenance' }, { seconds: 0 }, async () => {
      const version = branch.head;
      refuseIfMoved(master, name, { shown: input.head, now: version });
      await removeName(context, master, 'branch', { name, version }, () => {
        refuseInUse(context, master, branch);
        if (!input.unmerged) refuseUnmerged(master, branch);
      });
      return { name, version };
    });
  },
} satisfies Handlers;
