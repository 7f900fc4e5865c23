import type { Version } from '../../../client-sdk/index.ts';
import { MudError } from '../../../merge-engine/basics.ts';
import { relatedObjectIds, type VersionFilter } from '../../storage/index/history.ts';
import type { Master } from '../../storage/master.ts';
import type { RecordedChange } from '../../storage/record.ts';
import { catalogAddressOf } from '../catalog/address.ts';
import type { Handlers, Services } from '../context.ts';
import { pageOf } from '../paging.ts';
import { passwordHoldersOf } from '../passwords.ts';
import { resolveComparison } from './comparison.ts';
import { creditedChangesIn, firstParentRange } from './credited-changes.ts';
import { detailsWithEffects } from './version-details.ts';

const DAY = 24 * 3600_000;

function withTags<T extends Version>({ versions }: Master, summary: T): T {
  const tags = versions.listRefs('tag').flatMap(({ name, version }) => (version === summary.version ? name : []));
  return tags.length > 0 ? { ...summary, tags } : summary;
}

function versionPage(master: Master, filter: VersionFilter, page?: number, size?: number) {
  const { items, more } = pageOf((limit, offset) => master.versions.history.list(filter, limit, offset), page, size);
  return { versions: items.map((each) => withTags(master, each)), more };
}

function isInHistory({ versions }: Master, filter: VersionFilter): boolean {
  return versions.history.list(filter, 1, 0).length > 0;
}

/** The filter for a version's author and time. `until` includes the day or the moment that it names. */
export function authorAndTimeFilter(
  { state }: Services,
  master: Master,
  { author, since, until }: Pick<VersionFilter, 'author' | 'since' | 'until'>,
): VersionFilter {
  // A misspelt name must not pass for an empty history. An author who is no user may still have one.
  if (author !== undefined && !isInHistory(master, { author })) state.accounts.get(author);
  const start = since ? new Date(since) : undefined;
  const end = until ? new Date(Date.parse(until) + (until.includes('T') ? 1 : DAY)) : undefined;
  if (start && end && end <= start)
    throw new MudError(
      'input/reversed-date-range',
      'The range of dates ends before it starts.',
      'Swap the two dates, or leave one out.',
      { since, until },
    );
  return { author, since: start?.toISOString(), until: end?.toISOString() };
}

export const HISTORY = {
  async listVersions({ master: name, at, branches, project, text, object, page, limit, ...authorAndTime }, context) {
    const { masters, jobs } = context;
    const master = masters.get(name);
    const [{ git }, { version }] = [master.versions, master.version(at)];
    // A project that is gone may still have a history.
    const named = async (wanted: string) => {
      const byName = { name: wanted, id: undefined };
      const { id } = await jobs.run('project', { version, name: wanted }, { git }).catch((error: unknown) => {
        if (error instanceof MudError && error.kind === 'not-found' && isInHistory(master, { project: byName }))
          return byName;
        throw error;
      });
      return { name: wanted, id };
    };
    const filter = {
      among: branches ? undefined : { of: master.versions.history.graph.ancestryOf(version) },
      ...authorAndTimeFilter(context, master, authorAndTime),
      text,
      project: project === undefined ? undefined : await named(project),
      object: object && (await jobs.run('identify', { version, object }, { git })).id,
    };
    return versionPage(master, filter, page, limit);
  },

  async getVersion({ master: name, version }, context) {
    const master = context.masters.get(name);
    const { details } = await detailsWithEffects(context, master, master.version(version).version);
    return withTags(master, { ...details, next: master.versions.history.graph.nextOf(details.version) });
  },

  compareVersions(input, context) {
    const master = context.masters.get(input.master);
    const { from, to, options } = resolveComparison(master, input);
    return context.jobs.run('comparison', { from, to, catalog: catalogAddressOf(context, master.name) }, options);
  },

  async getNotes(input, context) {
    const master = context.masters.get(input.master);
    const { history } = master.versions;
    const { from, to, options } = resolveComparison(master, input);
    const notes = await context.jobs.run(
      'notes',
      { from, to, catalog: catalogAddressOf(context, master.name) },
      options,
    );
    return {
      master: master.name,
      from,
      to,
      ...notes,
      versions: history.between(from, to),
      withdrawn: history.between(to, from),
    };
  },

  async makePatch({ master: name, withPasswords = false, ...ends }, context) {
    const { masters, jobs, user, audit } = context;
    const master = masters.get(name);
    const { from, to, options } = resolveComparison(master, ends);
    if (withPasswords && user.role !== 'admin')
      throw new MudError(
        'forbidden/passwords-not-allowed',
        'Only an administrator may have passwords in a patch.',
        'Ask for it without passwords.',
      );
    const passwordHolders = [...(await passwordHoldersOf(context, master))];
    const patch = await jobs.run('patch', { from, to, withPasswords, passwordHolders }, options);
    if (withPasswords) audit('export', `the patch from version ${from} to ${to} of ${master.name}, with passwords`);
    return patch;
  },

  async blame({ master: name, at, object: typed, page }, { masters, jobs }) {
    const master = masters.get(name);
    const { version } = master.version(at);
    const object = await jobs.run('identify', { version, object: typed }, { git: master.versions.git });
    const filter = { object: object.id, withRejections: true, among: firstParentRange(master, version) };
    const { versions, more } = versionPage(master, filter, page);
    const isOfObject = (change: RecordedChange) => [change.object.id, ...relatedObjectIds(change)].includes(object.id);
    const { applied: entries, rejected } = await creditedChangesIn(master, versions, isOfObject);
    // The import's record lists no changes, or it would repeat the whole repository.
    const isImported =
      !more && (versions.length > 0 || !page || page === 1) && master.versions.files.at(1).declares(object.id);
    return {
      object,
      entries: isImported ? [...entries, { ...master.version(1), changes: [] }] : entries,
      rejected,
      more,
    };
  },
} satisfies Handlers;
