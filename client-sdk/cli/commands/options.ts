import type { OptionSpec } from '../command.ts';

export const WAIT: OptionSpec = {
  flags: '--wait <seconds>',
  help: 'how long to queue for the lock (default: 60)',
  takes: 'amount',
};
export const AT: OptionSpec = { flags: '--at <version>', help: 'at this version, and not the newest', takes: 'count' };
export const PAGE: OptionSpec = { flags: '--page <number>', help: 'a later page', takes: 'count' };
export const CHANGES_FORMAT: OptionSpec = {
  flags: '--format <format>',
  help: 'how to print the changes',
  takes: ['text', 'json', 'csv'],
};
export const EQUALIZE: OptionSpec = {
  flags: '--equalize',
  help: 'match objects by qualified name where their ids differ',
};
export const OUTPUT: OptionSpec = { flags: '--output <folder>', help: 'where to write the result', required: true };
export const TAKE: OptionSpec = {
  flags: '--take <side>',
  help: 'the side that wins',
  takes: ['mine', 'master', 'ours', 'theirs'],
};
export const DECISIONS: OptionSpec = {
  flags: '--decisions <file>',
  help: 'replay the decisions in this file, and add the open conflicts to it',
};
