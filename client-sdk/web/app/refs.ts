import type { BranchInfo } from '../../browser.ts';
import { useAnswer } from './api.ts';

/** A master's branches. The list is empty while it loads. */
export function useBranches(master: string): BranchInfo[] {
  return useAnswer('listBranches', { master }).data?.branches ?? [];
}

export function useBranch(master: string, branch: string): BranchInfo | undefined {
  return useBranches(master).find(({ name }) => name === branch);
}

/** The names of a master's branches and tags. */
export function useRefNames(master: string): { branches: string[]; tags: string[] } {
  return {
    branches: useBranches(master).map(({ name }) => name),
    tags: useAnswer('listTags', { master }).data?.tags.map(({ name }) => name) ?? [],
  };
}
