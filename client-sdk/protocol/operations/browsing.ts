/** The operations that browse and query the model. */
import { z } from 'zod';
import { catalogUses } from '../schemas/catalog.ts';
import { columnReaders } from '../schemas/effects.ts';
import { atVersion, count, dateOrTime, inMaster, text } from '../schemas/fields.ts';
import * as model from '../schemas/model.ts';
import * as data from '../schemas/resources.ts';
import { relayedOperation } from './declaration.ts';
import { rejected } from './history.ts';

export const BROWSING_OPERATIONS = {
  search: relayedOperation('GET', '/masters/:master/search', 'viewer', {
    summary: 'Objects by a part of their name',
    input: atVersion.extend({ text, type: text.optional(), limit: count.max(1000).optional() }),
    output: z.object({ objects: z.array(model.objectRef), total: z.number() }),
  }),
  listNodes: relayedOperation('GET', '/masters/:master/tree', 'viewer', {
    summary: 'The objects at the top of a layer, or below an object',
    input: atVersion.extend({ layer: model.layer.optional(), parent: text.optional() }),
    output: z.object({ nodes: z.array(model.treeNode) }),
  }),
  getObject: relayedOperation('GET', '/masters/:master/object', 'viewer', {
    summary: 'An object in its own terms, and its properties',
    input: atVersion.extend({ object: text }),
    output: model.objectDetails,
  }),
  getLineage: relayedOperation('GET', '/masters/:master/lineage', 'viewer', {
    summary: 'What an object comes from, and what depends on it, up to the saved items if there is a catalog',
    input: atVersion.extend({ object: text }),
    output: model.lineage.extend({ analyses: catalogUses.optional() }),
  }),
  listFacts: relayedOperation('GET', '/masters/:master/facts', 'viewer', {
    summary: 'The fact tables of a subject area or business model',
    input: atVersion.extend({ of: text }),
    output: z.object({ facts: z.array(model.objectRef) }),
  }),
  listChanges: relayedOperation('GET', '/masters/:master/change-log', 'viewer', {
    summary:
      'The changes to the objects of a project or subject area, and those that have an effect there, by the version that first made them, the last to arrive first. Days are those of arrival. A page looks at 50 versions of the branch, and may find none',
    input: atVersion.extend({
      project: text.optional(),
      subjectArea: text.optional(),
      author: text.optional(),
      since: dateOrTime.optional(),
      until: dateOrTime.optional(),
      page: count.optional(),
    }),
    output: z.object({ versions: z.array(data.attributedChanges), rejected, more: z.boolean() }),
  }),
  listWork: relayedOperation('GET', '/masters/:master/work', 'viewer', {
    summary: 'Each open checkout, with the objects that it has reported as edited',
    input: inMaster,
    output: z.object({ work: z.array(data.work) }),
  }),
  listReadable: relayedOperation('GET', '/masters/:master/readable', 'viewer', {
    summary: 'What a role or user of the model can read. Without `who`, someone with no permission of their own',
    input: atVersion.extend({ who: text.optional() }),
    output: model.readable,
  }),
  listReaders: relayedOperation('GET', '/masters/:master/readers', 'viewer', {
    summary:
      "Who can read a column's data: by which presentation columns, under which row filters, and by direct requests",
    input: atVersion.extend({ object: text }),
    output: columnReaders,
  }),
};
