import { ROLES } from '../../protocol/routes.ts';
import type { CommandSpec, OptionSpec } from '../command.ts';
import { AT, BRANCH, EQUALIZE, memberOptions, PAGE, TEXT_OR_TABLE, WAIT } from './options.ts';

const accounts = () => import('../actions/accounts.ts');
const masters = () => import('../actions/masters.ts');
const projects = () => import('../actions/projects.ts');

const MEMBERS: OptionSpec[] = [
  ...memberOptions(),
  { flags: '--business-model <name>', help: 'offer the fact tables of this business model', takes: 'many' },
  { flags: '--all-facts', help: 'take all the fact tables that the named subject areas and business models offer' },
  { flags: '--empty', help: 'take the named business models alone, with none of their fact tables' },
  {
    flags: '--database <name>',
    help: 'add this database with its connection pools, and none of its tables',
    takes: 'many',
  },
  { flags: '--description <text>', help: 'what the project is for' },
  BRANCH,
  WAIT,
];
const ROLE: OptionSpec = { flags: '--role <role>', help: 'what the user may do', takes: ROLES, required: true };

export const ADMINISTRATION: CommandSpec[] = [
  {
    usage: 'master add <name> <source>',
    summary: 'Import a repository as a new master',
    details: 'The source may also be a CSV list of old copies, with the columns path, author, date and comment.',
    options: [
      { flags: '--from-git', help: "bring the folder's git history along, with its branches and tags" },
      { flags: '--branch <name>', help: 'with --from-git: make this branch main, and not the current one' },
      { ...EQUALIZE, help: `with a list: ${EQUALIZE.help}` },
      {
        flags: '--date-order <order>',
        help: 'with a list: whether 01/02/2026 has the day or the month first',
        takes: ['dmy', 'mdy'],
      },
    ],
    examples: [
      'mud master add main ./sales-mds',
      'mud master add main ./sales-repo --from-git --branch release',
      'mud master add main copies.csv',
    ],
    load: async () => (await import('../actions/new-master.ts')).addMaster,
  },
  {
    usage: 'master list',
    summary: 'List the masters',
    examples: ['mud master list'],
    load: async () => (await masters()).listMasters,
  },
  {
    usage: 'master remove <name>',
    summary: 'Set a master aside, and free its name',
    details: 'Nothing is deleted: `mud master restore` brings it back, with its grants and checkouts.',
    options: [WAIT],
    examples: ['mud master remove trial'],
    load: async () => (await masters()).removeMaster,
  },
  {
    usage: 'master restore <name>',
    summary: 'Bring a removed master back',
    details: 'A name means the last one removed. For an earlier one, give its id from `mud master list`.',
    examples: ['mud master restore trial'],
    load: async () => (await masters()).restoreMaster,
  },
  {
    usage: 'export <path>',
    summary: 'Write a whole version to a folder, a XUDML file or an .rpd',
    options: [
      AT,
      BRANCH,
      {
        flags: '--format <format>',
        help: "a folder of MDS XML, one XUDML file, or an .rpd by Oracle's tools (default: mds, or rpd for a path that ends so)",
        takes: ['mds', 'xudml', 'rpd'],
      },
      { flags: '--environment <name>', help: "with this environment's connections" },
      { flags: '--proposal <number>', help: 'its branch as it would be after this proposal', takes: 'count' },
      { flags: '--patch', help: 'only a XUDML patch, from the version that is marked as deployed there' },
    ],
    examples: [
      'mud export release --at 14',
      'mud export release.xml --format xudml',
      'mud export candidate --proposal 3',
      'mud export release.rpd --environment production',
      'mud export patch.xml --environment production --patch',
    ],
    load: async () => (await masters()).exportMaster,
  },
  {
    usage: 'user add <name>',
    summary: 'Add a user, and print their token and their invitation',
    options: [ROLE],
    examples: ['mud user add ana --role developer'],
    load: async () => (await accounts()).addUser,
  },
  {
    usage: 'user import <file>',
    summary: 'Add the users and the grants of a CSV list, and print their invitations',
    details:
      'Its columns are name, role, projects and leads. It adds all or none, takes nothing away, and is safe to repeat.',
    options: [{ flags: '--dry-run', help: 'only show what it would add' }, ...TEXT_OR_TABLE],
    examples: ['mud user import people.csv --dry-run', 'mud user import people.csv --output invitations.csv'],
    load: async () => (await import('../actions/user-list.ts')).importUsers,
  },
  {
    usage: 'user invite <name>',
    summary: 'Print a link that signs a user in to `mud app` once, within a week',
    details: 'It takes the place of any earlier one.',
    examples: ['mud user invite ana'],
    load: async () => (await accounts()).inviteUser,
  },
  {
    usage: 'user list',
    summary: 'List the users',
    examples: ['mud user list'],
    load: async () => (await accounts()).listUsers,
  },
  {
    usage: 'user edit <name>',
    summary: "Change a user's role",
    options: [ROLE],
    examples: ['mud user edit ana --role admin'],
    load: async () => (await accounts()).editUser({}),
  },
  {
    usage: 'user disable <name>',
    summary: 'Shut a user out, and keep their history',
    examples: ['mud user disable ben'],
    load: async () => (await accounts()).editUser({ disabled: true }),
  },
  {
    usage: 'user enable <name>',
    summary: 'Let a disabled user in again',
    examples: ['mud user enable ben'],
    load: async () => (await accounts()).editUser({ disabled: false }),
  },
  {
    usage: 'project add <name>',
    summary: 'Define a project',
    details: 'Each member option repeats. A subject area or business model named without facts offers its facts.',
    options: MEMBERS,
    examples: [
      'mud project add Budget --fact "Fact - Budget" --subject-area "Company Overview"',
      'mud project add Returns --empty --business-model Sales --database Warehouse',
    ],
    load: async () => (await projects()).addProject,
  },
  {
    usage: 'project edit <name>',
    summary: "Change a project's members, name or description",
    options: [
      ...MEMBERS,
      ...memberOptions('remove-'),
      {
        flags: '--remove-business-model <name>',
        help: 'remove this business model, which --empty added',
        takes: 'many',
      },
      { flags: '--remove-database <name>', help: 'remove this database', takes: 'many' },
      { flags: '--rename <name>', help: 'a new name' },
    ],
    examples: ['mud project edit Orders --variable RETURN_WINDOW_DAYS --remove-subject-area "Company Overview"'],
    load: async () => (await projects()).editProject,
  },
  {
    usage: 'project show <name>',
    summary: "Show a project's members, its subset by layer, and what it shares with others",
    options: [
      { flags: '--why <object>', help: 'give the chain that pulled this object in' },
      { flags: '--objects', help: 'list the top-level objects' },
      BRANCH,
    ],
    examples: ['mud project show Orders', 'mud project show Orders --why "Dim - Region"'],
    load: async () => (await projects()).showProject,
  },
  {
    usage: 'project list',
    summary: 'List the projects',
    options: [BRANCH],
    examples: ['mud project list'],
    load: async () => (await projects()).listProjects,
  },
  {
    usage: 'project remove <name>',
    summary: 'Remove a project; its objects stay',
    options: [BRANCH],
    examples: ['mud project remove Budget'],
    load: async () => (await projects()).removeProject,
  },
  {
    usage: 'project grant <project> <user...>',
    summary: 'Let users check a project out and publish in it',
    details: 'A grant holds on every branch. --branch only says where to find the project.',
    options: [{ flags: '--lead', help: "let them approve the project's proposals too" }, BRANCH],
    examples: ['mud project grant Orders ana ben', 'mud project grant Orders lea --lead'],
    load: async () => (await projects()).setGrant('grantProject'),
  },
  {
    usage: 'project revoke <project> <user...>',
    summary: 'Take grants back',
    options: [{ flags: '--lead', help: 'only end their lead, and keep their grants' }, BRANCH],
    examples: ['mud project revoke Orders ana'],
    load: async () => (await projects()).setGrant('revokeProject'),
  },
  {
    usage: 'audit',
    summary: 'Show sign-ins, grants, approvals, lock breaks and exports, newest first (auditors)',
    options: [PAGE],
    examples: ['mud audit'],
    load: async () => (await accounts()).audit,
  },
];
