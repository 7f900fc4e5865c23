/** Jobs for releases: a version with an environment's connections, and the notes between two versions. */
import {
  adoptConnections,
  type Connection,
  deployedFiles,
  deploymentWarnings,
  type FileChanges,
  type GivenConnections,
  maskedConnections,
  missingValuesIn,
  notesBetween,
  patchBetween,
  readPoolList,
  refuseMissingValues,
} from '../../merge-engine/index.ts';
import { type WithCatalog, withCatalog, withCatalogInfo } from './stored-catalog.ts';
import type { VersionCache } from './version-cache.ts';

export interface VersionInEnvironment {
  version: number;
  environment: string;
  connections: Connection[];
}

/** Matches connection values with a version's pools and variables. `given` may be the text of Oracle's pool list. */
export function adoption(
  input: { version: number; given: GivenConnections | string; held: Connection[] },
  cache: VersionCache,
) {
  const given = typeof input.given === 'string' ? readPoolList(input.given, 'The list') : input.given;
  return adoptConnections(given, cache.at(input.version), input.held);
}

export function shownConnections(
  { version, connections }: Omit<VersionInEnvironment, 'environment'>,
  cache: VersionCache,
) {
  const repository = cache.at(version);
  return {
    ...maskedConnections(repository, connections),
    gaps: missingValuesIn(repository, connections),
    warnings: deploymentWarnings(repository, connections),
  };
}

/** The files that an environment's values change in a version. `changes` are those of a proposal, applied first. */
export function deployment(
  { version, changes, environment, connections }: VersionInEnvironment & { changes?: FileChanges },
  cache: VersionCache,
) {
  const repository = changes?.size ? cache.at(version).with(changes) : cache.at(version);
  refuseMissingValues(missingValuesIn(repository, connections), environment);
  return { files: deployedFiles(repository, connections), warnings: deploymentWarnings(repository, connections) };
}

/** The patch from the deployed version to another. The old may have pools that are gone, and so need no values. */
export function deploymentPatch(
  input: VersionInEnvironment & { deployed: Omit<VersionInEnvironment, 'environment'> },
  cache: VersionCache,
) {
  const { version: from, connections } = input.deployed;
  const [old, { files: current, warnings }] = [deployedFiles(cache.at(from), connections), deployment(input, cache)];
  const paths = new Set([...cache.index.files.pathsChanged(from, input.version), ...old.keys(), ...current.keys()]);
  const patch = patchBetween(cache.at(from).with(old), cache.at(input.version).with(current), {
    withPasswords: true,
    paths: [...paths],
  });
  return { xudml: patch.xudml, warnings: [...warnings, ...(patch.warnings ?? [])] };
}

export function notes(versions: WithCatalog & { from: number; to: number }, cache: VersionCache) {
  const { from, to, paths } = cache.comparison(versions.from, versions.to);
  return withCatalog(versions.catalog, (catalog) => withCatalogInfo(notesBetween(from, to, paths, catalog), catalog));
}
