import { groupBy, MEMBER_KINDS, type Members, MudError, typeLabel, uniqueBy } from '../../../merge-engine/basics.ts';
import type { ObjectRef } from '../../../merge-engine/index.ts';
import type { MudClient } from '../../client/client.ts';
import type { Output } from '../../protocol/operations/table.ts';
import { workWithoutProjectText } from '../../text/checkouts.ts';
import {
  counted,
  firstFew,
  indented,
  lines,
  listing,
  named,
  namedInline,
  paragraphs,
  table,
} from '../../text/layout.ts';
import type { Invocation, Result } from '../command.ts';
import { memberOptionName } from '../commands/options.ts';
import { serverFor } from '../context.ts';
import { ask, confirm, isInteractive, say, usageError, warn } from '../terminal.ts';

type Project = Output<'grantProject'>;

type MemberOptions = Record<string, unknown> & {
  businessModel?: string[];
  database?: string[];
  removeBusinessModel?: string[];
  removeDatabase?: string[];
  empty?: boolean;
  allFacts?: boolean;
  description?: string;
  rename?: string;
  wait?: number;
};

/** The members that options such as `--fact` name, or with the prefix `remove`, options such as `--remove-fact`. */
function membersIn(options: MemberOptions, prefix = ''): Members<string> {
  const optionName = (name: string) => (prefix ? prefix + name.charAt(0).toUpperCase() + name.slice(1) : name);
  return Object.fromEntries(
    MEMBER_KINDS.map((kind) => [kind, options[optionName(memberOptionName(kind))]]).filter(([, names]) => names),
  );
}

function containersNamed(businessModels: string[] = [], databases: string[] = []): string[] | undefined {
  const names = [
    ...businessModels.map((name) => `BusinessModel:${name}`),
    ...databases.map((name) => `Database:${name}`),
  ];
  return names.length > 0 ? names : undefined;
}

function addedContainers({ empty, businessModel, database }: MemberOptions): string[] | undefined {
  return containersNamed(empty ? businessModel : [], database);
}

export async function addProject({ args: [name = ''], options }: Invocation<MemberOptions>): Promise<Result> {
  const { client, master, branch } = await serverFor(options);
  const add = await withOfferedFacts(client, { master, at: branch }, options, { isNew: true });
  if (Object.keys(add).length === 0 && !options.empty)
    throw usageError(
      'A project needs members.',
      'Name some, such as --fact NAME --subject-area NAME. For a new star, pass --empty --business-model NAME.',
    );
  const [{ description, wait }, addContainers] = [options, addedContainers(options)];
  const json = await client.call('addProject', { master, branch, name, description, add, addContainers, wait });
  return {
    json,
    text: lines(
      `Version ${json.version} adds the project "${json.project.name}".`,
      memberList(json.project),
      `Next: mud project grant "${json.project.name}" USER`,
    ),
  };
}

export async function editProject({ args: [project = ''], options }: Invocation<MemberOptions>): Promise<Result> {
  const { client, master, branch } = await serverFor(options);
  const { rename, description, wait } = options;
  const add = await withOfferedFacts(client, { master, at: branch }, options, { isNew: false });
  const remove = membersIn(options, 'remove');
  const containers = {
    addContainers: addedContainers(options),
    removeContainers: containersNamed(options.removeBusinessModel, options.removeDatabase),
  };
  const json = await client.call('editProject', {
    master,
    branch,
    project,
    add,
    remove,
    ...containers,
    rename,
    description,
    wait,
  });
  const withoutVersion = Object.values(containers).some(Boolean)
    ? 'With no new version, this is now'
    : 'That changes nothing in';
  const done = json.version === null ? withoutVersion : `Version ${json.version} changes`;
  const { project: edited } = json;
  return {
    json,
    text: lines(`${done} the project "${edited.name}".`, indented(edited.description), memberList(edited)),
  };
}

/**
 * The members that the options name, with fact tables chosen from those on offer.
 * A subject area shows only what the project's facts bring, so one that comes without any would be empty.
 */
async function withOfferedFacts(
  client: MudClient,
  where: { master: string; at: string | undefined },
  options: Invocation<MemberOptions>['options'],
  { isNew }: { isNew: boolean },
): Promise<Members<string>> {
  const members = membersIn(options);
  if (options.empty && (options.allFacts || members.facts))
    throw usageError('--empty takes no fact table.', 'Leave it out, or --fact and --all-facts.');
  if (options.empty) return members;
  const lacksFacts = options.allFacts || (isNew && !members.facts);
  const sources = [
    ...(lacksFacts ? (members.subjectAreas ?? []).map((name) => `PresentationCatalog:${name}`) : []),
    ...(options.businessModel ?? []).map((name) => `BusinessModel:${name}`),
  ];
  const lists = await Promise.all(sources.map((of) => client.call('listFacts', { ...where, of })));
  const offered = uniqueBy(
    lists.flatMap(({ facts }) => facts),
    ({ id }) => id,
  );
  if (offered.length === 0 || (members.facts && !options.allFacts)) return members;
  const chosen = options.allFacts ? offered : await chooseFacts(offered, isInteractive(options));
  return { ...members, facts: [...(members.facts ?? []), ...chosen.map(({ id }) => id)] };
}

async function chooseFacts(offered: ObjectRef[], canAsk: boolean): Promise<ObjectRef[]> {
  if (!canAsk) {
    const list = indented(lines(offered.map(({ name }) => name)));
    throw new MudError(
      'input/no-fact-table',
      `No fact table is named. These are on offer:\n${list}`,
      'Name each one that you want with --fact, or take them all with --all-facts.',
    );
  }
  say(lines('These fact tables are on offer:', indented(table(offered.map(({ name }, index) => [index + 1, name])))));
  for (;;) {
    const numbers = (await ask('Which ones? (numbers, or Enter for all): ')).split(/[\s,]+/).filter(Boolean);
    const chosen = numbers.flatMap((number) => offered[Number(number) - 1] ?? []);
    if (chosen.length === numbers.length) return numbers.length > 0 ? chosen : offered;
    warn(`Give numbers from 1 to ${offered.length}.`);
  }
}

export async function showProject({
  args: [project = ''],
  options,
}: Invocation<{ why?: string; objects?: boolean }>): Promise<Result> {
  const { client, master, branch } = await serverFor(options);
  const json = await client.call('previewProject', { master, branch, project, why: options.why });
  if (json.why) return { json, text: chainText(json.why, json.project.name) };
  const layers = [...groupBy(json.counts, ({ layer }) => layer)].map(([layer, counts]) => [
    layer,
    counts.map(({ type, count }) => `${typeLabel(type)}: ${count}`).join('\n'),
  ]);
  const shared = json.shared.map(({ project: other, objects }) =>
    lines(
      `Shares ${counted(objects.length, 'object')} with "${other}"`,
      indented(lines(firstFew(objects.map(named).reverse(), options.objects ? objects.length : 8))),
    ),
  );
  return {
    json,
    text: paragraphs(
      lines(`Project "${json.project.name}"`, indented(json.project.description), memberList(json.project)),
      lines('Subset', indented(table(layers) || 'empty')),
      options.objects && lines('Objects', indented(lines(json.objects.map(({ object }) => named(object))))),
      shared,
    ),
  };
}

function chainText({ object, chain }: NonNullable<Output<'previewProject'>['why']>, project: string): string {
  if (chain.length === 0) return `${named(object)} is not in the subset of "${project}".`;
  const links = chain.map(({ how }, index) => {
    const next = chain[index + 1];
    return `  ${index > 0 ? 'which is' : 'is'} ${how}${next ? ` ${namedInline(next.object)}` : ''}`;
  });
  return lines(named(object), links);
}

export async function listProjects({ options }: Invocation): Promise<Result> {
  const { client, master, branch } = await serverFor(options);
  const json = await client.call('listProjects', { master, branch });
  const rows = json.projects.map((project) => [
    project.name,
    project.members.facts?.length ?? 0,
    project.members.subjectAreas?.length ?? 0,
    grantees(project),
  ]);
  const none = 'There is no project yet. Next: `mud project add NAME --fact NAME`.';
  return { json, text: listing(['Project', 'Facts', 'Subject areas', 'Granted to'], rows, none) };
}

export async function removeProject({ args: [project = ''], options }: Invocation): Promise<Result> {
  const { client, master, branch } = await serverFor(options);
  const shown = isInteractive(options) ? await client.call('previewProject', { master, branch, project }) : undefined;
  const stranded = shown && workWithoutProjectText(shown);
  if (stranded) await confirm(`${stranded}\nRemove the project "${project}"?`);
  const json = await client.call('removeProject', { master, branch, project, fingerprint: shown?.fingerprint });
  const done = `Version ${json.version} removes the project "${project}". Its objects stay.`;
  return { json, text: lines(done, workWithoutProjectText(json)) };
}

export function setGrant(operation: 'grantProject' | 'revokeProject') {
  return async ({
    args: [project = '', user = '', ...more],
    options,
  }: Invocation<{ lead?: boolean }>): Promise<Result> => {
    const { client, master, branch } = await serverFor(options);
    const change = { [operation === 'grantProject' ? 'add' : 'remove']: [user, ...more] };
    // One user goes by the older route, which every release of the server has.
    const json = await (more.length > 0 || options.lead
      ? client.call('editGrants', { master, branch, project, ...change, lead: options.lead })
      : client.call(operation, { master, branch, project, user }));
    return { json, text: `"${json.name}" is granted to ${grantees(json) || 'nobody'}.` };
  };
}

function grantees({ grants, leads = [] }: Project): string {
  return grants.map((user) => (leads.includes(user) ? `${user} (lead)` : user)).join(', ');
}

function memberList(project: Project): string {
  const { members, grants, containers } = project;
  const rows = MEMBER_KINDS.flatMap((kind) => {
    const names = members[kind]?.map(({ name }) => name);
    return names ? [[kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`), names.join('\n')]] : [];
  });
  if (containers) rows.push(['containers', containers.map(named).join('\n')]);
  return indented(table([...rows, ...(grants.length > 0 ? [['granted to', grantees(project)]] : [])]));
}
