/** The operations on versions: to list, compare and revert them. */
import { z } from 'zod';
import { analyses } from '../schemas/catalog.ts';
import { effects } from '../schemas/effects.ts';
import { atVersion, count, dateOrTime, inMaster, onBranch, text, versionRef } from '../schemas/fields.ts';
import * as model from '../schemas/model.ts';
import * as data from '../schemas/resources.ts';
import { mergeFields, replayReport } from './branches.ts';
import { relayedOperation } from './declaration.ts';

/** The changes that a decision in a merge or a pick left out. Older servers omit the field. */
export const rejected = z.array(data.attributedChanges).optional();

export const HISTORY_OPERATIONS = {
  listVersions: relayedOperation('GET', '/masters/:master/versions', 'viewer', {
    summary: 'The versions that went into one, newest first. With `branches`, those of all branches',
    input: atVersion.extend({
      branches: z.literal('all').optional(),
      author: text.optional(),
      project: text.optional(),
      since: dateOrTime.optional(),
      until: dateOrTime.optional(),
      text: text.optional(),
      object: text.optional(),
      page: count.optional(),
      limit: count.max(1000).optional(),
    }),
    output: z.object({ versions: z.array(data.version), more: z.boolean() }),
  }),
  getVersion: relayedOperation('GET', '/masters/:master/versions/:version', 'viewer', {
    summary: 'A version, with its changes, decisions and effects',
    input: inMaster.extend({ version: versionRef }),
    output: data.versionDetails,
  }),
  revertVersion: relayedOperation('POST', '/masters/:master/versions/:version/revert', 'admin', {
    summary: 'Undo one version and keep the later ones. Ours is the undoing',
    input: onBranch.extend({ version: versionRef, ...mergeFields }),
    output: replayReport,
  }),
  compareVersions: relayedOperation('GET', '/masters/:master/changes', 'viewer', {
    summary: 'The differences between two versions, and their effects',
    input: inMaster.extend({ from: versionRef, to: versionRef }),
    output: z.object({ changes: z.array(model.change), effects: effects.optional(), analyses: analyses.optional() }),
  }),
  makePatch: relayedOperation('POST', '/masters/:master/patches', 'viewer', {
    summary: 'The XUDML patch from one version to another. Only an administrator may ask for passwords',
    input: inMaster.extend({ from: versionRef, to: versionRef, withPasswords: z.boolean().optional() }),
    output: model.patch,
  }),
  blame: relayedOperation('GET', '/masters/:master/blame', 'viewer', {
    summary: 'Who changed an object on a branch, through renames and moves, the last to arrive first',
    input: atVersion.extend({ object: text, page: count.optional() }),
    output: z.object({
      object: model.objectRef,
      entries: z.array(data.attributedChanges),
      rejected,
      more: z.boolean(),
    }),
  }),
};
