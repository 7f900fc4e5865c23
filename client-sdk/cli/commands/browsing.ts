import type { CommandSpec } from '../command.ts';
import { AT, BRANCH, CHANGES_OR_PATCH, PAGE, TEXT_OR_TABLE, UNFOLD } from './options.ts';

const history = () => import('../actions/history.ts');
const objects = () => import('../actions/objects.ts');
const activity = () => import('../actions/activity.ts');

export const BROWSING: CommandSpec[] = [
  {
    usage: 'open',
    summary: 'Open the web app, signed in as you',
    details: 'In a checkout with open conflicts, it goes to those.',
    options: [{ flags: '--print', help: 'only print the link' }],
    examples: ['mud open', 'mud open --print'],
    load: async () => (await import('../actions/open.ts')).open,
  },
  {
    usage: 'history',
    summary: 'List versions, newest first',
    options: [
      { flags: '--author <name>', help: 'by this user' },
      { flags: '--project <name>', help: 'from this project' },
      { flags: '--since <date>', help: 'on or after this day or minute, as in "2026-03-31 14:30"' },
      { flags: '--until <date>', help: 'on or before this day or minute' },
      { flags: '--text <text>', help: 'whose message holds this' },
      { flags: '--object <name>', help: 'that changed this object, or one below it' },
      BRANCH,
      { flags: '--all-branches', help: 'of every branch' },
      PAGE,
      { flags: '--limit <number>', help: 'versions a page (default: 50)', takes: 'count' },
    ],
    examples: ['mud history', 'mud history --object "Fact - Orders" --since 2026-03-01'],
    load: async () => (await history()).history,
  },
  {
    usage: 'show <version>',
    summary: "Show a version's changes, decisions and effects",
    options: CHANGES_OR_PATCH,
    examples: ['mud show 14', 'mud show 14 --search ORDERS --unfold'],
    load: async () => (await history()).show,
  },
  {
    usage: 'blame <object>',
    summary: 'Show who changed an object and how, through renames and moves',
    options: [AT, BRANCH, PAGE, UNFOLD],
    examples: ['mud blame "Fact - Orders.Margin"'],
    load: async () => (await history()).blame,
  },
  {
    usage: 'search <text>',
    summary: 'Find objects by a part of their name',
    options: [
      { flags: '--type <type>', help: 'only this type, such as LogicalColumn' },
      { flags: '--limit <number>', help: 'at most so many (default: 50)', takes: 'count' },
      AT,
      BRANCH,
    ],
    examples: ['mud search margin', 'mud search revenue --type PresentationColumn'],
    load: async () => (await objects()).search,
  },
  {
    usage: 'object <object>',
    summary: "Show what an object is: its definition, sources, joins and readers, or a role's permissions",
    options: [AT, BRANCH],
    examples: ['mud object "Fact - Orders.Margin" --at 3'],
    load: async () => (await objects()).object,
  },
  {
    usage: 'lineage <object>',
    summary: 'Show what an object comes from, and what would break without it',
    options: [AT, BRANCH, UNFOLD],
    examples: ['mud lineage "Fact - Orders.Revenue"'],
    load: async () => (await objects()).lineage,
  },
  {
    usage: 'access <column>',
    summary: "Show who can read a column's data, by every way to it",
    details: 'Name a physical, logical or presentation column, or a table for all of its columns.',
    options: [...TEXT_OR_TABLE, AT, BRANCH],
    examples: ['mud access "Dim - Customer.Credit Limit"', 'mud access CUSTOMERS.CREDIT_LIMIT --output readers.csv'],
    load: async () => (await objects()).access,
  },
  {
    usage: 'lock show',
    summary: 'Show who holds the lock, and who waits',
    isDefault: true,
    options: [BRANCH],
    examples: ['mud lock'],
    load: async () => (await activity()).showLock,
  },
  {
    usage: 'lock break',
    summary: 'Take the lock from its holder, who loses no work (administrators)',
    options: [BRANCH],
    examples: ['mud lock break'],
    load: async () => (await activity()).breakLock,
  },
  {
    usage: 'checkouts list',
    summary: 'Show who has what out, since when, and how far behind',
    isDefault: true,
    examples: ['mud checkouts'],
    load: async () => (await activity()).listCheckouts,
  },
  {
    usage: 'checkouts close <id>',
    summary: "Close a checkout: your own or, as an administrator, anyone's",
    details: 'Its folder stays as it is, and can no longer publish.',
    examples: ['mud checkouts close 3f9a61c2d07e'],
    load: async () => (await activity()).closeCheckout,
  },
];
