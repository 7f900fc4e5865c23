import { PAGE_SIZE, type VersionRef } from '../../../client-sdk/index.ts';
import { LAYERS } from '../../../merge-engine/basics.ts';
import type { JobInput, JobName, JobOutput } from '../../jobs/messages.ts';
import { catalogAddressOf } from '../catalog/address.ts';
import type { Handlers, Services } from '../context.ts';

/** Runs a job on one version of a master: `at` if it is given, or else the newest of a branch. */
export function runAtVersion<Name extends JobName>(
  { masters, jobs }: Services,
  where: { master: string; at?: VersionRef | undefined; branch?: string | undefined },
  name: Name,
  question: Omit<JobInput<Name>, 'version'>,
): Promise<JobOutput<Name>> {
  const master = masters.get(where.master);
  const input = {
    ...question,
    version: master.version(where.at ?? master.branch(where.branch).head).version,
  } as JobInput<Name>;
  return jobs.run(name, input, { git: master.versions.git });
}

export const OBJECTS = {
  search: ({ text, type, limit = PAGE_SIZE, ...where }, context) =>
    runAtVersion(context, where, 'search', { text, type, limit }),
  listNodes: async ({ layer, parent, ...where }, context) => ({
    nodes: await runAtVersion(context, where, 'nodes', { layers: layer ? [layer] : LAYERS, parent }),
  }),
  getObject: ({ object, ...where }, context) => runAtVersion(context, where, 'object', { object }),
  async getLineage({ object, ...where }, context) {
    const master = context.masters.get(where.master);
    const [at, catalog] = [master.version(where.at).version, catalogAddressOf(context, master.name)];
    const lineage = await runAtVersion(context, { ...where, at }, 'lineage', { object });
    const uses = catalog && (await runAtVersion(context, { ...where, at }, 'catalogUses', { object, catalog }));
    return uses ? { ...lineage, analyses: { catalog: uses.catalog, uses: uses.uses } } : lineage;
  },
  listFacts: async ({ of, ...where }, context) => ({
    facts: await runAtVersion(context, where, 'facts', { object: of }),
  }),
} satisfies Handlers;
