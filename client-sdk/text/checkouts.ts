/** Messages about a checkout itself. */
import type { Checkout } from '../checkout/checkout.ts';
import { MAIN } from '../protocol/versions.ts';
import { counted, lines } from './layout.ts';

type CheckoutSummary = Pick<Checkout['info'], 'master' | 'branch' | 'projects' | 'version'>;

export const REOPEN = 'If the folder is open in the Administration Tool, open it again before you save.';

export function checkoutText(checkout: CheckoutSummary): string {
  return `Checkout of ${subjectOf(checkout)}, at ${versionOf(checkout)}.`;
}

export function checkedOutText(checkout: CheckoutSummary & { folder: string; files: number }): string {
  return lines(
    `Checked out ${subjectOf(checkout)} at ${versionOf(checkout)}: ${counted(checkout.files, 'file')}.`,
    `Next: open ${checkout.folder} in the Administration Tool, as MDS XML.`,
  );
}

/** The message after undoing the edits to one object. `changes` lists what that changed in the folder. */
export function restoredText(changes: string, copy: string | undefined): string {
  return lines(
    'Undid your edits, with these changes to the folder:',
    changes,
    copy && `The files as they were are in ${copy}.`,
  );
}

export function discardedText({ files, copy }: { files: number; copy: string | undefined }): string {
  return lines(
    files > 0 ? `Discarded your edits to ${counted(files, 'file')}.` : 'There were no edits.',
    copy && `A copy is in ${copy}.`,
  );
}

function subjectOf({ projects }: CheckoutSummary): string {
  return projects ? projects.map((name) => `"${name}"`).join(', ') : 'everything';
}

function versionOf({ version, master, branch }: CheckoutSummary): string {
  return `version ${version} of ${master}${branch === MAIN ? '' : `, on the branch ${branch}`}`;
}
