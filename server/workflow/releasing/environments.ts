import { isDeepStrictEqual } from 'node:util';
import {
  type Environment,
  type EnvironmentDetails,
  firstFew,
  type Input,
  PAGE_SIZE,
  utcTime,
} from '../../../client-sdk/index.ts';
import { MudError } from '../../../merge-engine/basics.ts';
import { changedValues } from '../../../merge-engine/index.ts';
import type { Master } from '../../storage/master.ts';
import type { StoredEnvironment } from '../../storage/state/environments.ts';
import { resolveComparison } from '../browsing/comparison.ts';
import type { Context, Handlers } from '../context.ts';
import { auditAndAnnounce } from './names.ts';

const MOST_NAMED = 20;

function resolveEnvironment(
  { master: name, environment }: { master: string; environment: string },
  { masters, state }: Context,
) {
  const master = masters.get(name);
  return { master, environment: state.environments.get(master.name, environment) };
}

function summaryOf({ id, ...environment }: StoredEnvironment, { state }: Context): Environment {
  const [deployed = null] = state.environments.deploymentsOf(id, 1);
  return { ...environment, deployed, fingerprint: `${environment.changed} ${deployed?.time ?? ''}`.trim() };
}

function deployedText({ deployed }: Environment): string {
  return deployed
    ? `${deployed.by} marked version ${deployed.version} on ${utcTime(deployed.time)}`
    : 'no version is marked';
}

/** Finds an environment, and throws if its connections or its mark are no longer those that the user was shown. */
function resolveAsShown(input: Omit<Input<'markDeployed'>, 'version'>, context: Context) {
  const found = resolveEnvironment(input, context);
  const summary = summaryOf(found.environment, context);
  const { name, changed, changedBy, fingerprint } = summary;
  if ((input.fingerprint ?? fingerprint) === fingerprint) return found;
  throw new MudError(
    'input/environment-changed',
    `${name} has changed since it was shown: ${changedBy} set its connections on ${utcTime(changed)}, and ${deployedText(summary)}.`,
    'Nothing was done. Look at it again.',
    { environment: name },
  );
}

async function detailsOf(
  master: Master,
  environment: StoredEnvironment,
  version: number,
  context: Context,
): Promise<EnvironmentDetails> {
  const connections = context.state.environments.connectionsOf(environment.id);
  const shown = await context.jobs.run('shownConnections', { version, connections }, { git: master.versions.git });
  return { ...summaryOf(environment, context), version, ...shown };
}

export const ENVIRONMENTS = {
  listEnvironments({ master }, context) {
    const environments = context.state.environments.list(context.masters.get(master).name);
    return { environments: environments.map((each) => summaryOf(each, context)) };
  },

  getEnvironment(input, context) {
    const { master, environment } = resolveEnvironment(input, context);
    return detailsOf(master, environment, master.version(input.at).version, context);
  },

  async setEnvironment(input, context) {
    const { master: masterName, environment: name, connections, poolList, replace = false, at } = input;
    const { masters, state, jobs, user } = context;
    const given = connections ?? poolList;
    if (given === undefined || (connections && poolList !== undefined))
      throw new MudError(
        'input/invalid-request',
        'The request must have one of connections and poolList.',
        'See docs/api.md.',
      );
    const master = masters.get(masterName);
    const { version } = master.version(at);
    const existing = state.environments.find(master.name, name);
    if (existing && existing.name.normalize() !== name.normalize())
      throw new MudError(
        'input/environment-exists',
        `${name} differs from the environment ${existing.name} only in letter case.`,
        `To set that one's values, write ${existing.name}. For another, choose another name.`,
        { name: existing.name },
      );
    const heldNow = () => state.environments.connectionsOf(state.environments.find(master.name, name)?.id ?? 0);
    const held = replace ? [] : heldNow();
    const adopted = await jobs.run('adoption', { version, given, held }, { git: master.versions.git });
    if (input.fingerprint) resolveAsShown(input, context);
    const before = heldNow();
    const environment = state.environments.set(master.name, name, adopted.connections, { user: user.name, replace });
    // The values stay out of the audit trail, since any may hold a password.
    const after = heldNow();
    const changes = changedValues(before, after).map(
      ({ name: object, settings }) => `${settings.join(', ')} of ${object}`,
    );
    const what = existing ? firstFew(changes, MOST_NAMED).join('; ') || 'what is known of its source' : 'added';
    if (!existing || !isDeepStrictEqual(before, after))
      context.audit('set environment', `${environment.name} of ${master.name}: ${what}`);
    // Even with the same values it has been set anew, and a page that shows it is out of date.
    context.events.emit('event', { type: 'names', master: master.name });
    const details = await detailsOf(master, environment, version, context);
    return { ...details, warnings: [...adopted.warnings, ...(details.warnings ?? [])] };
  },

  removeEnvironment(input, context) {
    const { master, environment } = resolveAsShown(input, context);
    const summary = summaryOf(environment, context);
    context.state.environments.remove(environment.id);
    auditAndAnnounce(context, master, 'remove environment', `${environment.name} of ${master.name}`);
    return summary;
  },

  listDeployments({ limit = PAGE_SIZE, ...input }, context) {
    return {
      deployments: context.state.environments.deploymentsOf(resolveEnvironment(input, context).environment.id, limit),
    };
  },

  markDeployed(input, context) {
    const { master, environment } = resolveAsShown(input, context);
    const { version } = master.version(input.version);
    const { environments } = context.state;
    const was = summaryOf(environment, context).deployed?.version ?? 'none';
    environments.mark(
      environment.id,
      { version, commit: master.versions.history.commitOf(version) ?? '' },
      context.user.name,
    );
    auditAndAnnounce(
      context,
      master,
      'mark deployed',
      `version ${version} of ${master.name} in ${environment.name}; was ${was}`,
    );
    const pending = changedValues(
      environments.connectionsOf(environment.id, 'marked'),
      environments.connectionsOf(environment.id),
    );
    return {
      ...summaryOf(environment, context),
      undeployed: pending.map(({ id, type, name }) => ({ id, type, name })),
    };
  },

  unmarkDeployed(input, context) {
    const { master, environment } = resolveAsShown(input, context);
    const [summary, { version }] = [summaryOf(environment, context), master.version(input.version)];
    if (summary.deployed?.version !== version)
      throw new MudError(
        'input/not-the-newest-mark',
        `The newest mark in ${environment.name} is not of version ${version}: ${deployedText(summary)}.`,
        'Only the newest mark can be taken back.',
        { environment: environment.name, deployed: summary.deployed?.version ?? null },
      );
    context.state.environments.unmark(environment);
    const now = summaryOf(environment, context);
    auditAndAnnounce(
      context,
      master,
      'unmark deployed',
      `version ${version} of ${master.name} in ${environment.name}; is ${now.deployed?.version ?? 'none'}`,
    );
    return now;
  },

  async makeDeploymentPatch(input, context) {
    const { state, jobs, audit } = context;
    const { master, environment } = resolveAsShown(input, context);
    const { id, name } = environment;
    const { version } = master.version(input.at);
    const from = master.deployedIn(environment);
    const deployed = { version: from, connections: state.environments.connectionsOf(id, 'marked') };
    const jobInput = { version, environment: name, connections: state.environments.connectionsOf(id), deployed };
    const { options } = resolveComparison(master, { from, to: version });
    const { xudml, warnings } = await jobs.run('deploymentPatch', jobInput, options);
    state.environments.recordExport(id, master.versions.history.commitOf(version) ?? '', jobInput.connections);
    audit('export', `the patch from version ${from} to ${version} of ${master.name}, for ${name}`);
    return { master: master.name, environment: name, from, version, xudml, warnings };
  },
} satisfies Handlers;
