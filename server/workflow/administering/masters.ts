import { holderText, utcTime } from '../../../client-sdk/index.ts';
import { MudError } from '../../../merge-engine/basics.ts';
import { branchTitle } from '../../storage/branch.ts';
import { DEFAULT_LOCK_WAIT, type Events, type Handlers } from '../context.ts';

function announceMaster(events: Events, master: string): void {
  events.emit('event', { type: 'names', master });
  events.emit('access');
}

export const MASTERS = {
  listMasters(_, { masters, state, user }) {
    const removed = user.role === 'admin' ? masters.removed : [];
    const served = masters.served.map(({ info }) => ({ ...info, catalog: state.catalogs.of(info.name) }));
    return { masters: served, ...(removed.length > 0 && { removed }) };
  },

  async removeMaster({ master, wait = DEFAULT_LOCK_WAIT }, { masters, jobs, user, signal, audit, events }) {
    const removed = await masters.remove(master, { user: user.name, seconds: wait, signal }, () => jobs.stopIdle());
    audit('remove master', `${removed.name}, kept as ${removed.id}`);
    announceMaster(events, removed.name);
    return removed;
  },

  async restoreMaster({ master }, { masters, audit, events }) {
    const { info } = await masters.restore(master);
    audit('restore master', info.name);
    announceMaster(events, info.name);
    return info;
  },

  getLock: ({ master, branch }, { masters }) => masters.get(master).branch(branch).lock.state,

  breakLock(input, { masters, audit }) {
    const master = masters.get(input.master);
    const branch = master.branch(input.branch);
    const { holder, fingerprint } = branch.lock.state;
    if (holder && (input.fingerprint ?? fingerprint) !== fingerprint)
      throw new MudError(
        'input/lock-taken-since-shown',
        `The lock has changed hands since it was shown. It is now held by ${holderText(holder, utcTime)}.`,
        'It was not broken. Look at it again.',
        { branch: branch.name, user: holder.user, since: holder.since },
      );
    const before = branch.lock.break();
    if (before.holder)
      audit(
        'break lock',
        `${branchTitle(master.name, branch.name)}, held by ${holderText({ ...before.holder, expires: undefined })}`,
      );
    return before;
  },
} satisfies Handlers;
