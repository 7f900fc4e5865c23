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

export const VIEWS = {
  'The frame of every view': askAsFrame,
  History: (rig) => rig.call('listVersions'),
  'An object of the model': (rig) => rig.call('getObject', { object: '"Sales"."Fact - Orders"' }),
};
