/**
 * What bears on a connection, and an environment does not hold: scripts, a pool's other addresses, the SQL that fills a
 * data source. An export has the master's, so an environment keeps a digest of its source's, to tell where they differ.
 */
import { groupBy, unique } from '../collections.ts';
import { isHarmless } from '../format/harmless.ts';
import { propertyLabel } from '../format/table.ts';
import { digest } from '../hash.ts';
import type { Fact } from '../model/fact.ts';
import { factsIn, type ModelObject } from '../model/object.ts';

/** A digest of each property that is set. It is empty for one that is known not to be. */
export type Digests = Record<string, string>;

export interface OtherSettings {
  digests: Digests;
  /** Whether the source gave the whole object, so that a property without a digest is not set there. */
  isWhole: boolean;
}

/** The connecting types whose names are sent to the database. */
export const NAMED_IN_QUERIES = ['Schema', 'PhysicalCatalog'];

export const SCRIPTS = ['PostConnectString', 'BeforeQueryString', 'AfterQueryString', 'PreDisconnectString'];

/** What cannot send a query elsewhere, besides what is harmless everywhere. */
const TUNING = new Set([
  ...['@bulkInsertBufferSize', '@transactionBoundary', '@xmlRefreshInterval', '@multiThreaded', '@dbFlag', 'Feature'],
  ...['@isConcurrentQueriesInConnection', '@isCloseAfterEveryRequest', '@cacheExpiry', '@cacheEntries'],
  ...['@refreshPeriod', '@baseTime', '@mdsid', '#file'],
]);

/** What is worth a warning even if the source did not say what it has. */
const ADDRESSES = [
  ...SCRIPTS,
  ...['@appServerName', '@wsServer', '@wsWSDL', '@xmlaCatalog', '@csfKey', '@tempTableOwner', '@tempTableDatabase'],
  ...['ConfigParameter', '@hostName', '@configParam', 'InitString', 'DBMapItem'],
];

/** Whether a value is what Oracle's tools write for a setting that nobody has filled in. */
export function isPlaceholder(value: unknown): boolean {
  return typeof value === 'string' && /^\s*('?)<Replace Me>\1\s*$/i.test(value);
}

export function digestsOf(facts: Fact[]): Digests {
  const compared = facts.filter((fact) => fact.meaning && !isPlaceholder(fact.value) && isCompared(fact));
  const byProperty = [...groupBy(compared, ({ property }) => property)];
  return Object.fromEntries(
    byProperty.map(([property, all]) => [property, digest(all.map(({ meaning }) => meaning).sort()).slice(0, 16)]),
  );
}

function isCompared({ type, property, rule, targets }: Fact): boolean {
  if (property === '@name') return NAMED_IN_QUERIES.includes(type);
  return !rule.local && targets.length === 0 && !TUNING.has(property) && !isHarmless(type, property);
}

/** Says which settings of an object go out as the master has them, though the environment's may differ. */
export function otherSettingsWarnings(object: ModelObject, { digests, isWhole }: OtherSettings): string[] {
  const own = digestsOf(factsIn(object));
  const known = unique([...Object.keys(digests), ...(isWhole ? Object.keys(own) : [])]);
  const differing = known.filter((property) => (own[property] ?? '') !== (digests[property] ?? ''));
  const unknown = ADDRESSES.filter((property) => own[property] && !known.includes(property));
  const listed = (properties: string[]) =>
    unique(properties.map((each) => propertyLabel(object.type, each))).join(', ');
  return [
    differing.length > 0 &&
      `An export has the master's ${listed(differing)}, and the environment's source had another.`,
    unknown.length > 0 &&
      `An export has the master's ${listed(unknown)}. The environment's source did not say what is right there.`,
  ].filter((message) => message !== false);
}
