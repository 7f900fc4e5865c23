/** The commands that look after a shared directory: `verify`, `backup` and `restore`. */
import {
  counted,
  firstFew,
  type Invocation,
  lines,
  paragraphs,
  type Result,
  showProgress,
} from '../../client-sdk/index.ts';
import { SharedDirectory } from '../storage/directory.ts';
import { backUp } from '../upkeep/backup.ts';
import { rebuildIndexes } from '../upkeep/offline.ts';
import type { Problem } from '../upkeep/problems.ts';
import type { LaterRights } from '../upkeep/restore/later-rights.ts';
import { type Restoration, restore as restoreFrom } from '../upkeep/restore/restore.ts';
import { verifyDirectory } from '../upkeep/verify.ts';

const MOST_NAMED = 20;

function problemLines(problems: Problem[]): string[] {
  return problems.map(({ message, hint }) => `${message}\n  Next: ${hint}`);
}

export async function verify({ args: [dir = ''], options }: Invocation<{ repair?: boolean }>): Promise<Result> {
  const directory = SharedDirectory.open(dir);
  showProgress(options.repair ? 'Rebuilding and verifying' : 'Verifying');
  if (options.repair) await rebuildIndexes(directory);
  const json = await verifyDirectory(directory);
  const { masters, problems } = json;
  return {
    json,
    needsPerson: problems.length > 0,
    text: lines(
      masters.map(({ name, versions }) => `${name}: ${counted(versions, 'version')} checked.`),
      problemLines(problems),
      problems.length > 0 ? `Found ${counted(problems.length, 'problem')}.` : 'Found no problem.',
    ),
  };
}

export async function backup({ args: [dir = '', dest = ''] }: Invocation): Promise<Result> {
  showProgress('Copying');
  const json = await backUp(SharedDirectory.find(dir) ?? SharedDirectory.open(dir), dest);
  const { masters, problems, warnings } = json;
  return {
    json: { folder: dest, ...json },
    needsPerson: problems.length > 0,
    text: lines(
      masters.map(({ name, versions }) => `${name}: ${counted(versions, 'version')}.`),
      problemLines([...warnings, ...problems]),
      problems.length > 0
        ? `The copy in ${dest} has all that is sound, and is not whole. Keep the earlier backups.`
        : `The copy is in ${dest}. To restore it: mud-server restore "${dest}" DIR`,
    ),
  };
}

export async function restore({
  args: [from = '', dir = ''],
  options,
}: Invocation<{ database?: boolean }>): Promise<Result> {
  showProgress('Restoring');
  const json = await restoreFrom(from, dir, options);
  return { json: { folder: dir, ...json }, needsPerson: json.problems.length > 0, text: restorationText(json, dir) };
}

function restorationText({ database, masters, kept, files, replaced, problems }: Restoration, dir: string): string {
  const mayHaveLostWork = database !== undefined || masters.length > 0;
  if (!mayHaveLostWork && files.length + problems.length === 0)
    return lines(
      `Nothing was restored: the database and the masters of ${dir} are sound.`,
      "To go back to the backup's database all the same, pass --database.",
    );
  return paragraphs(
    lines(
      masters.map(({ name, versions, later, lost, misplaced }) =>
        lines(
          `Restored ${name}: ${counted(versions, 'version')}${later > 0 ? `, ${later} of them newer than the backup` : ''}. Any other is lost.`,
          lost.length > 0 &&
            `  Versions that are known to be lost: ${firstFew(lost.map(String), MOST_NAMED).join(', ')}`,
          misplaced.length > 0 &&
            `  Branches and tags that were elsewhere since, so check them: ${misplaced.join(', ')}`,
        ),
      ),
      database &&
        'Restored the database. Proposals, checkouts, environments and webhooks are as the backup has them, but for what git records.',
      files.map((file) => `Restored ${file}.`),
      [...kept, ...(database ? [] : ['the database'])].map((name) => `Kept ${name}, which is sound.`),
      replaced && `What was replaced is in ${replaced}. Delete that once all is well.`,
    ),
    database && rightsText(database),
    lines(problemLines(problems)),
    lines(
      `Next: mud-server serve "${dir}"`,
      mayHaveLostWork &&
        'A developer whose checkout is then refused keeps their edits with `mud checkout NEW --from OLD`.',
    ),
  );
}

function rightsText(rights: LaterRights): string {
  if (!rights.isKnown)
    return lines(
      'It cannot be known who was disabled or demoted after the backup, nor which tokens, grants and protections were changed:',
      'there is no later database that can be read. All are as the backup has them. Sessions and invitations have ended.',
      'Check them with `mud user list`, `mud token list`, `mud project list` and `mud branch list`.',
    );
  const { disabled, revoked, hasAuditTrail } = rights;
  const tokens = revoked.map(({ id, user }) => `${id} of ${user}`);
  return lines(
    `Users, tokens, grants and protections are kept from the replaced database${hasAuditTrail ? ', with the audit trail' : ''}.`,
    `  Disabled after the backup, and still: ${disabled.join(', ') || 'nobody'}`,
    `  Tokens revoked after the backup, and still: ${tokens.join(', ') || 'none'}`,
  );
}
