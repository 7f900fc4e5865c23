import type { Report } from './schemas/resources.ts';

/** Whether conflicts or errors keep a merge from going through. */
export function isStopped({ conflicts, findings }: Pick<Report, 'conflicts' | 'findings'>): boolean {
  return conflicts.length > 0 || findings.some(({ severity }) => severity === 'error');
}
