import { holderText } from '../../../client-sdk/index.ts';
import { branchTitle } from '../../storage/branch.ts';
import { DEFAULT_LOCK_WAIT, type Handlers } from '../context.ts';

export const MASTERS = {
  listMasters(_, { masters, user }) {
    const removed = user.role === 'admin' ? masters.removed : [];
    return { masters: masters.served.map(({ info }) => info), ...(removed.length > 0 && { removed }) };
  },

  async removeMaster({ master, wait = DEFAULT_LOCK_WAIT }, { masters, jobs, user, signal, audit }) {
    const removed = await masters.remove(master, { user: user.name, seconds: wait, signal }, () => jobs.stopIdle());
    audit('remove master', `${removed.name}, kept as ${removed.id}`);
    return removed;
  },

  async restoreMaster({ master }, { masters, audit }) {
    const { info } = await masters.restore(master);
    audit('restore master', info.name);
    return info;
  },

  getLock: ({ master, branch }, { masters }) => masters.get(master).branch(branch).lock.state,

  breakLock(input, { masters, audit }) {
    const master = masters.get(input.master);
    const branch = master.branch(input.branch);
    const before = branch.lock.break();
    if (before.holder)
      audit(
        'break lock',
        `${branchTitle(master.name, branch.name)}, held by ${holderText({ ...before.holder, expires: undefined })}`,
      );
    return before;
  },
} satisfies Handlers;
