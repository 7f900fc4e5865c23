/** The operations on environments and release notes. */
import { z } from 'zod';
import { isXmlText } from '../../../merge-engine/basics.ts';
import type * as engine from '../../../merge-engine/index.ts';
import { analyses } from '../schemas/catalog.ts';
import { analysisBreak, effects, resultChange } from '../schemas/effects.ts';
import { count, inMaster, text, versionRef } from '../schemas/fields.ts';
import * as model from '../schemas/model.ts';
import * as data from '../schemas/resources.ts';
import { relayedOperation } from './declaration.ts';

const inEnvironment = inMaster.extend({ environment: text });

const asShown = inEnvironment.extend({
  fingerprint: text
    .optional()
    .describe('That of the environment as it was shown. With another, the request is refused.'),
});

export const environmentName = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N}._-]{0,63}$/u, 'must be letters, digits and . _ -, and at most 64 of them');

const value = z.string().max(20_000).refine(isXmlText, 'must not hold a control character');

const idAndName = { id: text.optional(), name: z.string().max(5000) };

const givenConnections = z.strictObject({
  pools: z.array(
    z.strictObject({
      ...idAndName,
      dataSource: value.optional(),
      user: value.optional(),
      password: value.optional(),
      appServerName: value.optional(),
    }),
  ),
  variables: z.array(z.strictObject({ ...idAndName, value })),
  others: z
    .array(z.strictObject({ ...idAndName, type: text, digests: z.record(text, z.string().max(64)) }))
    .optional()
    .describe('Digests of the other settings that bear on a connection, as `mud` works them out from a repository.'),
}) satisfies z.ZodType<engine.GivenConnections>;

const deployment = z.object({ version: z.number(), time: z.string(), by: z.string() }).meta({ id: 'Deployment' });

const environment = z
  .object({
    name: z.string(),
    /** When the connections were last set. */
    changed: z.string(),
    changedBy: z.string(),
    /** The current deployment, or null until a version is marked as deployed. */
    deployed: deployment.nullable(),
    fingerprint: z.string().optional().describe('It changes with the connections, and with each mark.'),
  })
  .meta({ id: 'Environment' });

const connection = z.object({ object: model.objectRef, isInVersion: z.boolean() });
const { warnings } = model;

const environmentDetails = environment
  .extend({
    /** The version that the object names and `gaps` refer to. */
    version: z.number(),
    pools: z.array(connection.extend({ dataSource: z.string(), user: z.string(), password: z.string() })),
    variables: z.array(connection.extend({ value: z.string() })),
    /** The missing values that would stop an export. */
    gaps: z.array(z.object({ object: model.objectRef, lacks: z.enum(['values', 'object']) })),
    warnings: warnings.optional().describe('What an export would have as in development, or empty.'),
  })
  .meta({ id: 'EnvironmentDetails' }) satisfies z.ZodType<engine.MaskedConnections & { gaps: engine.MissingValues[] }>;

const notes = z.object({
  master: z.string(),
  from: z.number(),
  to: z.number(),
  breaks: z.array(analysisBreak).describe('Here an unavailable subject area is `deleted`, and has a `businessModel`.'),
  subjectAreas: z.array(
    z.object({
      name: z.string(),
      changes: z.array(model.change),
      recalculated: z.array(resultChange),
    }),
  ),
  otherChangeCount: z.number(),
  effects: effects.optional(),
  analyses: analyses.optional(),
  /** The versions that `to` has and `from` lacks, newest first. */
  versions: z.array(data.version),
  /** The versions that `from` has and `to` lacks, as in a rollback or across branches. */
  withdrawn: z.array(data.version),
}) satisfies z.ZodType<Omit<engine.Notes, 'effects'>>;

export const RELEASE_OPERATIONS = {
  getNotes: relayedOperation('GET', '/masters/:master/notes', 'viewer', {
    summary: 'What changes between two versions for the people who build analyses',
    input: inMaster.extend({ from: versionRef, to: versionRef }),
    output: notes,
  }),
  listEnvironments: relayedOperation('GET', '/masters/:master/environments', 'viewer', {
    summary: 'The environments, and what is deployed in each',
    input: inMaster,
    output: z.object({ environments: z.array(environment) }),
  }),
  getEnvironment: relayedOperation('GET', '/masters/:master/environments/:environment', 'admin', {
    summary: "An environment's connections, with passwords masked, and what it lacks for a version",
    input: inEnvironment.extend({ at: versionRef.optional() }),
    output: environmentDetails,
  }),
  setEnvironment: relayedOperation('PUT', '/masters/:master/environments/:environment', 'admin', {
    summary:
      "Add an environment, or set values in it. Give `connections`, or as `poolList` the text of Oracle's `listconnectionpool`, or XUDML of pools and variables",
    input: asShown.extend({
      environment: environmentName,
      connections: givenConnections.optional(),
      poolList: z.string().optional(),
      replace: z.boolean().optional(),
      at: versionRef.optional(),
    }),
    output: environmentDetails.extend({ warnings }),
  }),
  removeEnvironment: relayedOperation('DELETE', '/masters/:master/environments/:environment', 'admin', {
    summary: 'Remove an environment, with its values and its deployments',
    input: asShown,
    output: environment,
  }),
  listDeployments: relayedOperation('GET', '/masters/:master/environments/:environment/deployments', 'viewer', {
    summary: 'The versions that were marked as deployed in an environment, newest first',
    input: inEnvironment.extend({ limit: count.max(1000).optional() }),
    output: z.object({ deployments: z.array(deployment) }),
  }),
  markDeployed: relayedOperation('POST', '/masters/:master/environments/:environment/deployments', 'admin', {
    summary: 'Record that a version is deployed in an environment',
    input: asShown.extend({ version: versionRef }),
    output: environment.extend({
      undeployed: z
        .array(model.objectRef)
        .optional()
        .describe('Those whose values its export did not have. The next patch has them.'),
    }),
  }),
  unmarkDeployed: relayedOperation('DELETE', '/masters/:master/environments/:environment/deployments', 'admin', {
    summary: 'Take back the newest mark, which must be of this version. The one before it holds again',
    input: asShown.extend({ version: versionRef }),
    output: environment,
  }),
  makeDeploymentPatch: relayedOperation('POST', '/masters/:master/environments/:environment/patches', 'admin', {
    summary: "The XUDML patch from the deployed version to another, with the environment's connections and passwords",
    input: asShown.extend({ at: versionRef.optional() }),
    output: z.object({
      master: z.string(),
      environment: z.string(),
      from: z.number(),
      version: z.number(),
      xudml: z.string(),
      warnings,
    }),
  }),
};

export type Deployment = z.infer<typeof deployment>;
export type Environment = z.infer<typeof environment>;
export type EnvironmentDetails = z.infer<typeof environmentDetails>;
export type ReleaseNotes = z.infer<typeof notes>;
