import { JSON_OPTION, type ProgramSpec } from '../command.ts';
import { ADMINISTRATION } from './administration.ts';
import { BRANCHING } from './branching.ts';
import { BROWSING } from './browsing.ts';
import { CATALOG } from './catalog.ts';
import { DEVELOPING } from './developing.ts';
import { FOLDERS } from './folders.ts';
import { IMPORTING } from './importing.ts';
import { RELEASING } from './releasing.ts';
import { REVIEWING } from './reviewing.ts';
import { SIGNING_IN } from './signing-in.ts';

export const MUD: ProgramSpec = {
  name: 'mud',
  summary: 'Check out, merge and publish Oracle BI repositories, and browse their history.',
  options: [
    { flags: '-C <folder>', help: 'work in this checkout, and not in the current folder' },
    { flags: '--master <name>', help: 'the master, where the server has several' },
    JSON_OPTION,
  ],
  groups: {
    master: 'Add, list, remove and restore masters',
    user: 'Manage users',
    token: 'Manage tokens',
    project: 'Define projects and grant them',
    branch: 'List, add, merge, protect and remove branches',
    proposal: 'List, discuss, approve and publish proposals',
    webhook: 'Let other programs hear of proposals and versions',
    tag: 'List, add and remove tags',
    lock: 'Show or break the lock',
    environment: 'Keep the connections of the places where a master is deployed',
    catalog: 'Find and mend the saved analyses that a change breaks',
    checkouts: 'List or close open checkouts',
  },
  sections: {
    'Signing in': SIGNING_IN,
    Developing: DEVELOPING,
    Browsing: BROWSING,
    Branching: BRANCHING,
    Releasing: RELEASING,
    'Outside copies': IMPORTING,
    Reviewing: REVIEWING,
    'Saved analyses': CATALOG,
    Administering: ADMINISTRATION,
    'Without a server': FOLDERS,
    'Setting up': [
      {
        usage: 'completion <shell>',
        summary: 'Print the script that completes commands in bash, zsh or powershell',
        examples: ['source <(mud completion bash)', 'mud completion powershell | Out-String | Invoke-Expression'],
        load: async () => (await import('../actions/completion.ts')).completion.bind(undefined, MUD),
      },
    ],
  },
};
