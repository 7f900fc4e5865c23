import { isRpd } from '../../folder/layout.ts';
import { refuseExisting, writeNewFile } from '../../folder/output.ts';
import { environmentText, missingValuesNotice, undeployedNotice } from '../../text/environments.ts';
import { counted, lines, listing, localTime, paragraphs, warningLines } from '../../text/layout.ts';
import { noticeText } from '../../text/sentences.ts';
import type { Invocation, Result } from '../command.ts';
import { callMaster, serverFor, versionRef } from '../context.ts';
import { usageError } from '../terminal.ts';

const LATEST_DEPLOYMENTS = 10;

export async function set({
  args: [name = ''],
  options,
}: Invocation<{ from: string; replace?: boolean }>): Promise<Result> {
  const { client, master, at } = await serverFor(options);
  const { setEnvironment } = await import('../../client/environments.ts');
  const { readSource } = await import('../sources.ts');
  const source = isRpd(options.from) ? await readSource(options.from) : options.from;
  const json = await setEnvironment(client, name, source, { master, at, replace: options.replace });
  const { pools, variables, warnings } = json;
  return {
    json,
    text: paragraphs(
      `${json.name} has values for ${counted(pools.length, 'connection pool')} and ${counted(variables.length, 'variable')}.`,
      warningLines(warnings),
      noticeText(missingValuesNotice(json)),
      `Next: check them with \`mud environment show ${json.name}\`.`,
    ),
  };
}

export async function show({ args: [environment = ''], options }: Invocation): Promise<Result> {
  const { client, master, at } = await serverFor(options);
  const details = await client.call('getEnvironment', { master, environment, at });
  const { deployments } = await client.call('listDeployments', { master, environment, limit: LATEST_DEPLOYMENTS });
  return { json: { ...details, deployments }, text: environmentText(details, deployments) };
}

export async function list({ options }: Invocation): Promise<Result> {
  const json = await callMaster(options, 'listEnvironments', {});
  const rows = json.environments.map(({ name, deployed }) =>
    deployed ? [name, deployed.version, localTime(deployed.time), deployed.by] : [name, 'none', '', ''],
  );
  const none = 'There is no environment yet. Next: `mud environment set NAME --from SOURCE`.';
  return { json, text: listing(['Environment', 'Deployed', 'Marked', 'By'], rows, none) };
}

export async function remove({ args: [environment = ''], options }: Invocation): Promise<Result> {
  const json = await callMaster(options, 'removeEnvironment', { environment });
  return { json, text: `Removed the environment ${json.name}, with its values.` };
}

export async function mark({ args: [environment = '', typed], options }: Invocation): Promise<Result> {
  const json = await callMaster(options, 'markDeployed', { environment, version: versionRef(typed) });
  return {
    json,
    text: lines(
      `Version ${json.deployed?.version} is marked as deployed in ${json.name}.`,
      noticeText(undeployedNotice(json.undeployed)),
    ),
  };
}

export async function unmark({ args: [environment = '', typed], options }: Invocation): Promise<Result> {
  const json = await callMaster(options, 'unmarkDeployed', { environment, version: versionRef(typed) });
  const now = json.deployed ? `Version ${json.deployed.version} is` : 'No version is';
  return { json, text: `Took the mark back. ${now} marked as deployed in ${json.name}.` };
}

export async function exportPatch({
  args: [path = ''],
  options,
}: Invocation<{ environment?: string; format?: string }>): Promise<Result> {
  const { environment, format } = options;
  if (environment === undefined)
    throw usageError(
      '--patch goes with --environment.',
      'For a patch between two versions, use `mud diff FROM TO --format xudml`.',
    );
  if (format === 'mds') throw usageError('A patch is XUDML, and no folder.', 'Leave out --format.');
  refuseExisting(path);
  const { client, master, at } = await serverFor(options);
  const { xudml, ...json } = await client.call('makeDeploymentPatch', { master, environment, at });
  writeNewFile(path, Buffer.from(xudml));
  return {
    json,
    text: lines(
      `Wrote the patch from version ${json.from} to ${json.version} of ${json.master} for ${json.environment} to ${path}.`,
      warningLines(json.warnings),
      `Next: once it is deployed, run \`mud environment mark ${json.environment} ${json.version}\`.`,
    ),
  };
}
