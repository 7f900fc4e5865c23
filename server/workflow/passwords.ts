/** Keeps passwords out of every answer. What holds one in any version of a master is masked in all of them. */
import { remembered } from '../../merge-engine/basics.ts';
import { type Decision, maskReport, mayQuoteVariable, reportsIn } from '../../merge-engine/index.ts';
import type { Master } from '../storage/master.ts';
import type { Services } from './context.ts';

const known = new WeakMap<Master, { upTo: number; holders: Set<string> }>();

/** The ids of the variables and init blocks that hold a password in some version. Each version is searched once. */
export async function passwordHoldersOf({ jobs }: Services, master: Master): Promise<Set<string>> {
  const { git, history } = master.versions;
  const found = remembered(known, master, () => ({ upTo: 0, holders: new Set<string>() }));
  const range = { after: found.upTo, upTo: history.newest };
  if (range.after < range.upTo) {
    for (const id of await jobs.run('passwordHolders', range, { git })) found.holders.add(id);
    found.upTo = Math.max(found.upTo, range.upTo);
  }
  return found.holders;
}

interface Request {
  master?: string;
  checkout?: string;
  decisions?: Pick<Decision, 'choice'>[];
}

/** Masks the answer to a request, in place. */
export async function maskAnswer(services: Services, request: Request, answer: unknown): Promise<void> {
  const reports = reportsIn(answer);
  const name =
    reports.some(mayQuoteVariable) && (request.master ?? services.state.checkouts.find(request.checkout ?? '')?.master);
  const holders = name ? await passwordHoldersOf(services, services.masters.get(name)) : new Set<string>();
  const typed = (request.decisions ?? []).flatMap(({ choice }) => ('value' in choice ? choice.value : []));
  for (const report of reports) maskReport(report, holders, typed);
}
