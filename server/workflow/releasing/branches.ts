import { type BranchInfo, counted, MAIN } from '../../../client-sdk/index.ts';
import { MudError, unique } from '../../../merge-engine/basics.ts';
import type { Branch } from '../../storage/branch.ts';
import type { Master } from '../../storage/master.ts';
import type { Operations, Services } from '../context.ts';
import { addName, removeName } from './names.ts';

function checkoutsOf({ state }: Services, master: Master, { name }: Branch) {
  return state.checkouts.list(master.name).filter(({ branch }) => branch === name);
}

function infoOf(services: Services, master: Master, branch: Branch): BranchInfo {
  const { history } = master.versions;
  const [{ name, head, lock }, main] = [branch, master.branch().head];
  return {
    name,
    head: master.version(head),
    lock: lock.state,
    ahead: history.countWork(history.graph.between(main, head)),
    behind: history.countWork(history.graph.between(head, main)),
    checkoutCount: checkoutsOf(services, master, branch).length,
    protection: services.state.protections.of(master.name, name) ?? null,
  };
}

function refuseUnderReview({ state }: Services, master: Master, { name }: Branch): void {
  if (state.protections.of(master.name, name))
    throw new MudError('input', `${name} is protected.`, `Run \`mud branch unprotect ${name}\` first.`);
  const numbers = state.proposals
    .list(master.name, ['open'])
    .flatMap((each) => (each.branch === name ? each.number : []));
  if (numbers.length === 0) return;
  throw new MudError(
    'input',
    `${name} has ${counted(numbers.length, 'open proposal')}: ${numbers.join(', ')}.`,
    'Publish or decline each with `mud proposal`.',
  );
}

function refuseInUse(services: Services, master: Master, branch: Branch): void {
  refuseUnderReview(services, master, branch);
  const checkouts = checkoutsOf(services, master, branch);
  if (checkouts.length === 0) return;
  const users = unique(checkouts.map(({ user }) => user)).join(', ');
  throw new MudError(
    'input',
    `${branch.name} has ${counted(checkouts.length, 'open checkout')}, of ${users}.`,
    'Have their work published, and close them: `mud checkouts` lists them, and `mud checkouts close ID` closes one.',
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
    'input',
    `${branch.name} has ${counted(count, 'version')} that no other branch has merged.`,
    `Merge it with \`mud branch merge ${branch.name} --into main\`, or pass --abandon to remove it all the same.`,
  );
}

export const BRANCHES: Operations<'listBranches' | 'addBranch' | 'removeBranch'> = {
  listBranches(input, context) {
    const master = context.masters.get(input.master);
    return { branches: master.branches.map((branch) => infoOf(context, master, branch)) };
  },

  async addBranch(input, context) {
    const master = context.masters.get(input.master);
    const { name } = await addName(context, master, 'branch', input.name, input.from);
    return infoOf(context, master, master.branch(name));
  },

  removeBranch(input, context) {
    const master = context.masters.get(input.master);
    const branch = master.branch(input.name);
    const { name } = branch;
    if (name === MAIN) throw new MudError('input', 'Every master keeps its branch main.', 'Name another branch.');
    refuseInUse(context, master, branch);
    return branch.locked({ user: context.user.name, purpose: 'maintenance' }, { seconds: 0 }, async () => {
      const version = branch.head;
      await removeName(context, master, 'branch', { name, version }, () => {
        refuseInUse(context, master, branch);
        if (!input.unmerged) refuseUnmerged(master, branch);
      });
      return { name, version };
    });
  },
};
