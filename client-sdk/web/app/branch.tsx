/** The master and the branch that the views show. They are picked in the header, and kept in the URL. */

import { type ReactNode, useEffect } from 'react';
import { Link, useLocation } from 'wouter';
import { type BranchInfo, MAIN, type MasterInfo, unlessMain } from '../../browser.ts';
import { LockBadge } from '../parts/team/lock.tsx';
import { Options } from '../parts/widgets/form.tsx';
import { Empty, Loaded } from '../parts/widgets/states.tsx';
import { useAnswer } from './api.ts';
import { useBranches } from './refs.ts';
import { FOLDER_PATH, masterAndBranchInUrl, to, useQueryState } from './urls.ts';

export type Branch = Pick<BranchInfo, 'name' | 'head' | 'lock'>;

function useMasterAndBranchInUrl() {
  // Links are made from the URL, so the caller must render again when it changes.
  useQueryState();
  return masterAndBranchInUrl();
}

const LAST_MASTER = 'master';

/** The master that the URL names, or else the last one that a URL in this tab named, or else the first. */
export function usePickedMaster(masters: MasterInfo[]): MasterInfo | undefined {
  const find = (wanted: string | null | undefined) => masters.find(({ name }) => name === wanted);
  const inUrl = find(useMasterAndBranchInUrl().master);
  useEffect(() => {
    if (inUrl) sessionStorage.setItem(LAST_MASTER, inUrl.name);
  }, [inUrl]);
  return inUrl ?? find(sessionStorage.getItem(LAST_MASTER)) ?? masters[0];
}

export function useBranchName(master: string): string {
  const now = useMasterAndBranchInUrl();
  return (now.master === master && now.branch) || MAIN;
}

export function OnBranch({ master, children }: { master: MasterInfo; children(branch: Branch): ReactNode }) {
  const [name, { href }] = [useBranchName(master.name), useQueryState()];
  const answer = useAnswer('listBranches', { master: master.name });
  const branch = name === MAIN ? { ...master, name } : answer.data?.branches.find((each) => each.name === name);
  if (branch) return children(branch);
  return (
    <Loaded answer={answer}>
      {() => (
        <Empty title={`${master.name} has no branch ${name}`}>
          It may have been removed. <Link href={href({ branch: undefined })}>Go to {MAIN}</Link>
        </Empty>
      )}
    </Loaded>
  );
}

/** The branch picker, if there are several branches, and the picked branch's lock. */
export function BranchPicker({ master: { name: master } }: { master: MasterInfo }) {
  const [name, { go }, [path, navigate]] = [useBranchName(master), useQueryState(), useLocation()];
  const branches = useBranches(master);
  const current = branches.find((each) => each.name === name);
  // An open folder belongs to one branch, so picking another leaves its page.
  const pick = (branch: string) =>
    path === FOLDER_PATH
      ? navigate(to.history(master, { branch }))
      : go({
          master: path.startsWith('/masters/') ? undefined : master,
          branch: unlessMain(branch),
          at: undefined,
          page: undefined,
        });
  return (
    <>
      {branches.length > 1 && (
        <label className="inline">
          <span className="muted">Branch</span>
          <select className="branch-picker" value={name} onChange={({ target }) => pick(target.value)}>
            {!current && <option disabled>{name}</option>}
            <Options of={branches.map((each) => each.name)} />
          </select>
        </label>
      )}
      {current && <LockBadge lock={current.lock} />}
    </>
  );
}
