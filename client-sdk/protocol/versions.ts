/** How versions are named. */

/** The branch that every master has. */
export const MAIN = 'main';

/** The most versions that one pick copies. */
export const MOST_PICKS = 200;

/** A version's number, a tag, a branch for its newest version, or an environment for its deployed one. */
export type VersionRef = number | string;

/** Returns the version number in a ref such as `12` or `v12`, or undefined for a tag or a branch. */
export function parseVersionNumber(ref: VersionRef): number | undefined {
  if (typeof ref === 'number') return ref;
  return /^v?\d+$/i.test(ref) ? Number(ref.replace(/^v/i, '')) : undefined;
}

/** Returns the branch, or undefined for `main`, so that a server without branches understands the request too. */
export function unlessMain(branch: string | undefined): string | undefined {
  return branch === MAIN ? undefined : branch;
}

/** The versions that a pick copied. Any other version has none. */
export function pickedIn({
  pickedVersions,
  picks,
}: {
  pickedVersions?: number[] | undefined;
  picks?: number | undefined;
}): number[] {
  return pickedVersions ?? (picks === undefined ? [] : [picks]);
}
