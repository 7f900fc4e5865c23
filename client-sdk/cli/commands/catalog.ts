import type { CommandSpec } from '../command.ts';
import { AT, BRANCH, TEXT_OR_TABLE, UNFOLD } from './options.ts';

const onFolders = () => import('../actions/catalog-folders.ts');
const onServer = () => import('../actions/catalog.ts');

const SOURCES = 'A model is a folder, a XUDML file or a git revision. It needs no server.';

export const CATALOG: CommandSpec[] = [
  {
    usage: 'catalog check <catalog>',
    summary: 'List the saved analyses and dashboards that fail on a model, or by one change',
    details: `The catalog is any folder of Oracle's presentation catalog, or one above it. ${SOURCES}`,
    options: [
      { flags: '--model <source>', help: 'the repository that they are to work with', required: true },
      { flags: '--since <source>', help: 'count only the names that worked in this repository' },
      ...TEXT_OR_TABLE,
      UNFOLD,
    ],
    examples: [
      'mud catalog check ./catalog --model production',
      'mud catalog check ./catalog --model next --since production --output broken.csv',
    ],
    load: async () => (await onFolders()).check,
  },
  {
    usage: 'catalog fix <catalog>',
    summary: 'Rewrite saved analyses for renames, moves and swaps, into a new folder',
    details: `It writes only the items that it changes, and lists what a person must mend. ${SOURCES}`,
    options: [
      { flags: '--from <source>', help: 'the repository that the items were saved with', required: true },
      { flags: '--to <source>', help: 'the repository that they are to work with', required: true },
      { flags: '--output <folder>', help: 'a new folder for the rewritten items', required: true },
      { flags: '--without-aliases', help: 'also rewrite the names that still work through an alias' },
      UNFOLD,
    ],
    examples: [
      'mud catalog fix ./catalog --from production --to next --output fixed',
      'mud catalog fix ./catalog --from production --to production --without-aliases --output fixed',
    ],
    load: async () => (await onFolders()).fix,
  },
  {
    usage: 'catalog set <catalog>',
    summary: 'Give the master a catalog, so that reports name the analyses that a change concerns (administrators)',
    details:
      "The server keeps each item's path, kind, names and needs. Set it again to renew it: only what differs is sent.",
    examples: ['mud catalog set ./catalog'],
    load: async () => (await onServer()).set,
  },
  {
    usage: 'catalog show',
    summary: "Show the age of the master's catalog, and what in it is broken",
    isDefault: true,
    options: [AT, BRANCH, ...TEXT_OR_TABLE, UNFOLD],
    examples: ['mud catalog show', 'mud catalog show --at production'],
    load: async () => (await onServer()).show,
  },
  {
    usage: 'catalog uses <name>',
    summary: 'List the saved analyses and dashboards that use an object, or what depends on it',
    options: [AT, BRANCH, ...TEXT_OR_TABLE, UNFOLD],
    examples: ['mud catalog uses ORDER_LINES.NET_AMOUNT', 'mud catalog uses "Orders.Products" --output uses.csv'],
    load: async () => (await onServer()).uses,
  },
  {
    usage: 'catalog remove',
    summary: "Forget the master's catalog (administrators)",
    examples: ['mud catalog remove'],
    load: async () => (await onServer()).remove,
  },
];
