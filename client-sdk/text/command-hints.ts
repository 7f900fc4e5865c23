import type { ErrorJson, MudError } from '../../merge-engine/basics.ts';
import { MAIN } from '../protocol/versions.ts';

const listed = (names: unknown) => [names].flat().join(', ');
const showProposal = ({ proposal }: MudError['data']) => `\`mud proposal show ${proposal}\``;
const setEnvironment = (name: unknown) => `\`mud environment set ${name} --from SOURCE\``;

const CHECK_OUT_FROM = 'Take your edits into a new checkout with `mud checkout NEW_FOLDER --from THIS_FOLDER`.';

/** The next step on a terminal, by error code. Where a row gives nothing, the error's own hint is used. */
export const COMMAND_HINTS: Record<string, string | ((data: MudError['data']) => string | false)> = {
  // Signing in
  'no-credentials': ({ url }) => `Run \`mud login ${url || 'URL'}\`, or set MUD_URL and MUD_TOKEN.`,
  'damaged-credentials': 'Delete it, and sign in again with `mud login URL`.',
  'malformed-token': 'Ask an administrator for one, and sign in with `mud login URL`.',
  'not-signed-in': 'Sign in with `mud login URL`.',
  'sign-in-refused': 'Ask an administrator for a token, and sign in with `mud login URL`.',
  redirected:
    "If that is the server, sign in there with `mud login URL`. If it is a sign-on page, ask an administrator to let the server's /api past it.",
  'not-a-mud-server': ({ status }) =>
    status === 401 &&
    'A proxy in front of it wants a password of its own. Sign in with `mud login https://USER:PASSWORD@HOST/PATH`.',
  unexpected: 'Run it again with MUD_DEBUG=1, and report what that prints.',

  // Checkouts
  'not-a-checkout': 'Go to one, name it with -C FOLDER, or make one with `mud checkout`.',
  'already-a-checkout': 'Bring it up to date with `mud refresh`, or name a new or empty folder.',
  'unknown-checkout': CHECK_OUT_FROM,
  'checkout-ahead-of-master': CHECK_OUT_FROM,
  'whole-master-not-allowed': 'Check out a project with --project NAME.',
  'project-not-granted': ({ project, user }) =>
    `Ask an administrator to run \`mud project grant "${project}" ${user}\`.`,
  'project-removed': 'An administrator can bring it back with `mud revert`. Your work is safe.',
  'outside-subset':
    'Undo that with `mud restore`, bring a physical table, a dimension table or a variable in with `mud include`, or ask an administrator.',
  'mass-delete': 'If that is an accident, put the files back. If it is meant, pass --allow-mass-delete.',
  'ids-replaced':
    "Nothing was published. An administrator can bring the copy in with the master's ids: `mud import COPY --base VERSION --equalize`, where VERSION is the one that it was made from.",
  'password-not-granted':
    'Ask an administrator to grant you a project that uses it, or to run `mud project edit PROJECT --database NAME`.',
  'connections-not-allowed': 'Publish without --with-connections: your settings then stay in your checkout.',
  'nothing-to-include': 'Get newer objects with `mud refresh`.',
  'edits-were-published': ({ version }) =>
    `What it sent is in the master. To take that back, edit and publish again, or ask an administrator to run \`mud revert ${version}\`.`,
  'lock-taken-since-shown': ({ branch }) =>
    `It was not broken. Look at it again with \`mud lock${branch === MAIN ? '' : ` --branch ${branch}`}\`.`,
  'preview-outdated': 'Nothing was published. Look again with `mud merge --dry-run`.',
  'not-edited': 'See what has with `mud status`.',
  locked: ({ branch }) =>
    `Try again later, or queue with --wait SECONDS. An administrator can run \`mud lock break${branch === MAIN ? '' : ` --branch ${branch}`}\`.`,

  // Saved analyses
  'catalog-not-set': 'An administrator can set one with `mud catalog set FOLDER`.',

  // Merges and patches
  'no-pending-merge': 'Conflicts are found by `mud merge`, `mud publish` and `mud refresh`.',
  'unknown-conflict': 'See the ids with `mud conflicts`.',
  'conflict-changed': 'Look at it again with `mud conflicts`.',
  'choice-not-offered': ({ accepts }) => !!accepts && `Take a side, or use --${accepts}.`,
  'unrelated-base':
    'If one of them was rebuilt, pass --equalize to match objects by name. If there is no common ancestor, give an empty folder as the base.',
  'side-lacks-files': ({ side }) =>
    `If ${side} is incomplete, put the files back. If it has them under other ids, pass --equalize. If it is meant, pass --allow-mass-delete.`,
  'conflict-marker': 'Put back one whole version of the file, and merge with `mud merge3`.',
  'bad-xudml': ({ isPatch }) =>
    isPatch
      ? 'Nothing was changed. Mend the patch, or apply it to the repository that it was made for. In a checkout, `mud include` brings in a physical table or variable.'
      : 'Mend the file. If it is a patch, apply it to its repository with `mud apply`.',
  'patch-of-partial-list':
    'Publish, and take the patch between two versions with `mud diff FROM TO --format xudml`. Or use a checkout of --all.',
  'password-in-patch': 'To carry it, pass --with-passwords. On a server, an administrator must.',
  'passwords-not-allowed': 'Leave out --with-passwords.',

  // Outside copies
  'ids-differ': 'Pass --equalize to match objects by name. The master keeps its ids.',
  'unrelated-copy':
    'Check that both are of this master. To bring in another repository whole, give an empty folder as --base.',
  'no-base': ({ names }) =>
    `Name that version or repository with --base${listed(names) && `, or continue one of these with --as: ${listed(names)}`}.`,
  'base-is-environment': ({ environment }) => `Pass --environment ${environment}.`,
  'several-bases': ({ name }) => `Pass the one that this copy follows: --base VERSION --as ${name}.`,
  'unclear-base': ({ name }) =>
    `If it continues that copy, pass --as ${name}. If it was exported from the version, pass --as with another name.`,
  'base-already-used': ({ name }) =>
    `If this copy continues that one, pass --as ${name} and no --base. If it is another copy, pass --as with another name.`,
  'other-input-than-shown': 'Nothing was done. Preview it again with --dry-run.',
  'ambiguous-date': 'Pass --date-order dmy or mdy, or write the dates as 2026-03-31.',
  'no-matching-version': 'Check the text with `mud history --text TEXT`, and name the branch to pick from with --from.',

  // Masters, objects and projects
  'no-master': 'An administrator adds one with `mud master add NAME FOLDER`.',
  'unknown-master': ({ masters }) =>
    `Pass --master with one of these: ${listed(masters)}. \`mud master default NAME\` keeps one.`,
  'unknown-removed-master': 'See them with `mud master list`.',
  'master-removed': ({ id }) =>
    `An administrator can bring it back with \`mud master restore ${id}\`. Your work is safe.`,
  'unknown-object': ({ similar }) => !listed(similar) && 'Look for it with `mud search TEXT`.',
  'unknown-project': ({ projects }) =>
    !listed(projects) && 'The repository has none. On a server, `mud project add` defines one.',
  'project-exists': 'Choose another name, or change it with `mud project edit`.',
  'not-a-member': 'See the members with `mud project show`.',

  // Versions, branches and environments
  'unknown-ref': 'See them with `mud history`, `mud tag list` and `mud branch list`.',
  'unknown-version': ({ newest }) => `The newest is ${newest}. See them with \`mud history\`.`,
  'moved-since-shown': 'Nothing was done. Preview it again with --dry-run.',
  'unknown-tag': 'See them with `mud tag list`.',
  'version-not-on-branch': ({ branch }) => `Pass --branch ${branch} or, if it was picked, revert the pick.`,
  'merge-into-itself': 'Name another branch with --into.',
  'branch-removed': 'See the others with `mud branch list`.',
  'remove-protected-branch': ({ branch }) => `Run \`mud branch unprotect ${branch}\` first.`,
  'branch-has-proposals': 'Publish or decline each with `mud proposal`.',
  'branch-has-checkouts':
    'Have their work published, and close them: `mud checkouts` lists them, and `mud checkouts close ID` closes one.',
  'branch-not-merged': ({ branch }) =>
    `Merge it with \`mud branch merge ${branch} --into main\`, or pass --abandon to remove it all the same.`,
  'unknown-environment': ({ environments }) => !listed(environments) && `Add it with ${setEnvironment('NAME')}.`,
  'no-matching-pools':
    'Name a repository or a list of this master. For pools that only another version has, pass --at VERSION.',
  'environment-lacks-values': ({ environment }) =>
    `Add them with ${setEnvironment(environment)}. The source need have no others.`,
  'environment-names-missing-object': ({ environment }) =>
    `Publish it, or set connections without it with ${setEnvironment(environment)}.`,
  'nothing-deployed': ({ environment }) => `Say which it has with \`mud environment mark ${environment} VERSION\`.`,

  // Review
  'branch-protected': 'Send your changes for one with `mud propose -m TEXT`.',
  'unknown-proposal': 'See them with `mud proposal list --all`.',
  'unknown-comment': (data) => `See them with ${showProposal(data)}.`,
  'proposal-not-mergeable': (data) => `See them with ${showProposal(data)}.`,
  'proposal-closed': (data) =>
    `${data.status === 'published' ? 'See it' : 'Its author can propose again. See its work'} with ${showProposal(data)}.`,
  'proposal-revised': (data) => `Look at it again with ${showProposal(data)}, or export it again for a test.`,
  'proposal-changed': (data) => `Nothing was done. Look at it again with ${showProposal(data)}.`,
  'proposal-ahead-of-master': (data) => `Make its changes in a new checkout. ${showProposal(data)} lists them.`,
  'proposal-would-change-more': ({ author }) => `Ask ${author} to run \`mud refresh\` and \`mud propose\` again.`,
  'author-no-longer-admin': ({ proposal }) =>
    `An administrator can take it over: \`mud proposal diff ${proposal} --format xudml\` gives a patch for \`mud apply\`.`,
  'approval-needed': ({ proposal, leads }) =>
    `Ask ${[leads, 'an administrator'].flat().join(' or ')} to run \`mud proposal approve ${proposal}\`.`,
  'verdict-needed': 'Mend what a test finds and propose again, or wait for its `mud proposal verdict`.',

  // Accounts and the server
  'unknown-user': 'See the users with `mud user list`.',
  'user-exists': 'Choose another name, or make them a token with `mud token add --user NAME`.',
  'user-disabled': ({ user }) => `An administrator can run \`mud user enable ${user}\`.`,
  'unknown-token': 'See the ids with `mud token list`.',
  'token-of-other-user': 'Leave out --user.',
  'unknown-webhook': 'See them with `mud webhook list`.',
  'bad-user-name': 'Give another with --admin.',
  'port-unusable': 'Choose another with --port or --host.',
  'not-a-shared-directory': 'Make one with `mud-server init DIR --admin NAME`.',
  'damaged-directory': 'Run `mud-server restore BACKUP DIR`.',
  'damaged-database':
    'Run `mud-server restore BACKUP DIR`, and copy no file by hand. Without a backup, move the masters (*.git) into a new shared directory.',
  'damaged-master': 'An administrator must stop the server, and run `mud-server restore BACKUP DIR`.',
  'damaged-file': 'Ask an administrator to run `mud-server verify DIR`. Your work is safe.',
  'migration-failed':
    'Nothing is lost. See that the disk has room for a copy of state.db, and run `mud-server verify DIR`.',
};

/** The error's next step in terms of commands and flags. */
export function commandHint({ code = '', hint, data = {} }: Omit<ErrorJson, 'kind'>): string | undefined {
  const row = COMMAND_HINTS[code];
  return (typeof row === 'function' ? row(data) : row) || hint;
}

/** An error as a server sends it and `--json` prints it. Its `hint` names commands, for clients that know no codes. */
export function errorReply(error: MudError): ErrorJson {
  return { ...error.toJSON(), hint: commandHint(error) };
}
