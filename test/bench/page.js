/** What the page asks the server for an administrator, who sees the most. */
import assert from 'node:assert/strict';
import { MASTER } from './rig.js';

const ofMaster = (path) => `masters/${MASTER}/${path}`;

/** As a browser does, over connections that stay open. */
async function ask({ server, token }, path) {
  const reply = await fetch(`${server.url}/api/${path}`, { headers: { authorization: `Bearer ${token}` } });
  assert.equal(reply.status, 200, path);
  return reply.json();
}

/** Around every view. */
export function askAsFrame(rig) {
  const paths = ['me', 'masters', ...['branches', 'checkouts', 'proposal-counts'].map(ofMaster)];
  return Promise.all(paths.map((path) => ask(rig, path)));
}

/** Views by their names. The last two need a worker thread, as a merge does. */
export async function viewsOf(rig, proposal) {
  const { objects } = await rig.call('search', { text: 'Fact - Orders', type: 'LogicalTable', limit: 1 });
  return {
    'The frame of every view': () => askAsFrame(rig),
    History: () => ask(rig, ofMaster('versions')),
    'An object of the model': () => ask(rig, ofMaster(`object?object=${encodeURIComponent(objects[0].id)}`)),
    'A proposal': () => ask(rig, ofMaster(`proposals/${proposal}`)),
  };
}
