import { editFolder } from './team.js';

export const message = 'For review';

/** Shows a column that the role report_service is denied, under another name. */
export function showingDenied(edit) {
  const limit = edit.addLogicalColumn('LogicalTable:Dim - Customer', 'Limit', '[Dim - Customer.Credit Limit]');
  edit.addPresentationColumn('PresentationTable:Orders.Customers', limit);
}

/** Shows the cost under another name. That widens access only after `denyCost`. */
export function showingCost(edit) {
  const outlay = edit.addLogicalColumn('LogicalTable:Fact - Orders', 'Outlay', '[Fact - Orders.Cost]');
  edit.addPresentationColumn('PresentationTable:Orders.Order Measures', outlay);
}

export function denyCost(team) {
  const deny = (edit) => edit.permit('Analysts', 'LogicalColumn:Fact - Orders.Cost', 'none');
  return team.publish('admin', deny, { projects: null });
}

/** Makes a developer who leads these projects. */
export async function addLead(team, name, projects = ['Orders']) {
  team.tokens[name] = (await team.client('admin').call('addUser', { name, role: 'developer' })).token;
  for (const project of projects) await team.ask('admin', 'editGrants', { project, add: [name], lead: true });
}

/** Protects `main`, with lea as the lead of Orders. */
export async function underReview(team, protection) {
  await addLead(team, 'lea');
  await team.ask('admin', 'protectBranch', { name: 'main', ...protection });
  return team;
}

/** Proposes edits from a new checkout. */
export async function proposing(team, user, change, projects) {
  const checkout = await team.checkOut(user, change, projects);
  const { number } = (await checkout.propose({ message })).proposal;
  const ask = (who, operation, input) => team.ask(who, operation, { proposal: number, ...input });
  return {
    checkout,
    number,
    ask,
    info: async (who = user) => (await ask(who, 'getProposal')).proposal,
    /** Proposes again, with more edits. */
    revise(more) {
      if (more) editFolder(checkout.folder, more);
      return checkout.propose({ message });
    },
    /** The administrator approves it and publishes it. */
    async land() {
      await ask('admin', 'approveProposal');
      return ask('admin', 'publishProposal');
    },
  };
}

/** Changes in a few words each, such as `added NEW`. */
export const briefly = (changes) =>
  changes.map(({ kind, object }) => `${kind} ${/"([^"]*)"$/.exec(object.name)[1]}`).sort();
