import type { VersionDetails } from '../../../client-sdk/index.ts';
import type { AffectedColumns } from '../../../merge-engine/index.ts';
import type { Master } from '../../storage/master.ts';
import { detailsOf } from '../../storage/record.ts';
import { catalogAddressOf } from '../catalog/address.ts';
import type { Services } from '../context.ts';
import { resolveComparison } from './comparison.ts';

/** A version with its effects. They are not stored, so versions that earlier releases made have them too. */
export async function detailsWithEffects(
  services: Services,
  master: Master,
  version: number,
  { withColumns = false } = {},
): Promise<{ details: VersionDetails; affected: AffectedColumns[] }> {
  const record = await master.versions.record(version);
  const [parent] = record.parents;
  if (parent === undefined) return { details: detailsOf(record), affected: [] };
  const { from, to, options } = resolveComparison(master, { from: parent, to: version });
  const catalog = catalogAddressOf(services, master.name);
  const input = { from, to, withColumns, catalog, ownProjects: record.projectIds, knownGains: record.gains };
  const { effects, analyses, affected } = await services.jobs.run('effects', input, options);
  return { details: { ...detailsOf(record), gains: effects.gains, effects, analyses }, affected };
}
