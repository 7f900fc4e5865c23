/** What the page asks the server for an administrator, who sees the most. */

/** Around every view. */
export function askAsFrame(rig) {
  return Promise.all([
    rig.client.call('whoAmI', {}),
    rig.client.call('listMasters', {}),
    rig.call('listBranches'),
    rig.call('listCheckouts'),
    rig.call('countProposals'),
  ]);
}

/** Views by their names. The last two need a worker thread, as a merge does. */
export async function viewsOf(rig, proposal) {
  const { objects } = await rig.call('search', { text: 'Fact - Orders', type: 'LogicalTable', limit: 1 });
  return {
    'The frame of every view': () => askAsFrame(rig),
    History: () => rig.call('listVersions'),
    'An object of the model': () => rig.call('getObject', { object: objects[0].id }),
    'A proposal': () => rig.call('getProposal', { proposal }),
  };
}
