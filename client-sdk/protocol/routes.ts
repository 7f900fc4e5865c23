/** Where each operation of the API is, and who may use it. `contract.ts` gathers their shapes. */
import { MudError } from '../../merge-engine/basics.ts';

export const ROLES = ['viewer', 'auditor', 'developer', 'admin'] as const;

export type Role = (typeof ROLES)[number];

export interface Route {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  path: string;
  /** The least role. */
  role: Role | 'anyone';
  /** Which way files travel with the message, as a bundle. */
  files?: 'in' | 'out' | 'both';
}

export const API_PREFIX = '/api';

/** The WebSocket of live events. Any signed-in user may listen. */
export const EVENTS_PATH = `${API_PREFIX}/events`;

/** Without this query, a socket tells only of the lock, versions and checkouts of the branch `main`. */
export const ALL_BRANCHES = 'branches=all';

/** Carries the token where a proxy wants `Authorization` for a password of its own. */
export const TOKEN_HEADER = 'x-mud-token';

/** Stands for a master's name on a server that has only one. */
export const ONLY_MASTER = '-';

export const ROUTES = {
  whoAmI: { method: 'GET', path: '/me', role: 'viewer' },
  signIn: { method: 'POST', path: '/session', role: 'anyone' },
  signOut: { method: 'DELETE', path: '/session', role: 'viewer' },
  acceptInvitation: { method: 'POST', path: '/accepted-invitations', role: 'anyone' },
  createLink: { method: 'POST', path: '/links', role: 'viewer' },

  listUsers: { method: 'GET', path: '/users', role: 'admin' },
  addUser: { method: 'POST', path: '/users', role: 'admin' },
  editUser: { method: 'PATCH', path: '/users/:user', role: 'admin' },
  inviteUser: { method: 'POST', path: '/users/:user/invitations', role: 'admin' },
  listTokens: { method: 'GET', path: '/tokens', role: 'viewer' },
  addToken: { method: 'POST', path: '/tokens', role: 'viewer' },
  expireToken: { method: 'PATCH', path: '/tokens/:token', role: 'viewer' },
  revokeToken: { method: 'DELETE', path: '/tokens/:token', role: 'viewer' },
  listAudit: { method: 'GET', path: '/audit', role: 'auditor' },

  listMasters: { method: 'GET', path: '/masters', role: 'viewer' },
  addMaster: { method: 'POST', path: '/masters', role: 'admin', files: 'in' },
  removeMaster: { method: 'DELETE', path: '/masters/:master', role: 'admin' },
  restoreMaster: { method: 'POST', path: '/removed-masters/:master/restore', role: 'admin' },
  exportMaster: { method: 'GET', path: '/masters/:master/export', role: 'admin', files: 'out' },
  getLock: { method: 'GET', path: '/masters/:master/lock', role: 'viewer' },
  breakLock: { method: 'DELETE', path: '/masters/:master/lock', role: 'admin' },

  listVersions: { method: 'GET', path: '/masters/:master/versions', role: 'viewer' },
  getVersion: { method: 'GET', path: '/masters/:master/versions/:version', role: 'viewer' },
  revertVersion: { method: 'POST', path: '/masters/:master/versions/:version/revert', role: 'admin' },
  compareVersions: { method: 'GET', path: '/masters/:master/changes', role: 'viewer' },
  makePatch: { method: 'POST', path: '/masters/:master/patches', role: 'viewer' },
  blame: { method: 'GET', path: '/masters/:master/blame', role: 'viewer' },
  search: { method: 'GET', path: '/masters/:master/search', role: 'viewer' },
  listNodes: { method: 'GET', path: '/masters/:master/tree', role: 'viewer' },
  getObject: { method: 'GET', path: '/masters/:master/object', role: 'viewer' },
  getLineage: { method: 'GET', path: '/masters/:master/lineage', role: 'viewer' },
  listFacts: { method: 'GET', path: '/masters/:master/facts', role: 'viewer' },

  listChanges: { method: 'GET', path: '/masters/:master/change-log', role: 'viewer' },
  listWork: { method: 'GET', path: '/masters/:master/work', role: 'viewer' },
  listReadable: { method: 'GET', path: '/masters/:master/readable', role: 'viewer' },

  getNotes: { method: 'GET', path: '/masters/:master/notes', role: 'viewer' },
  listEnvironments: { method: 'GET', path: '/masters/:master/environments', role: 'viewer' },
  getEnvironment: { method: 'GET', path: '/masters/:master/environments/:environment', role: 'admin' },
  setEnvironment: { method: 'PUT', path: '/masters/:master/environments/:environment', role: 'admin' },
  removeEnvironment: { method: 'DELETE', path: '/masters/:master/environments/:environment', role: 'admin' },
  listDeployments: { method: 'GET', path: '/masters/:master/environments/:environment/deployments', role: 'viewer' },
  markDeployed: { method: 'POST', path: '/masters/:master/environments/:environment/deployments', role: 'admin' },
  makeDeploymentPatch: { method: 'POST', path: '/masters/:master/environments/:environment/patches', role: 'admin' },

  listProjects: { method: 'GET', path: '/masters/:master/projects', role: 'viewer' },
  addProject: { method: 'POST', path: '/masters/:master/projects', role: 'admin' },
  editProject: { method: 'PATCH', path: '/masters/:master/projects/:project', role: 'admin' },
  removeProject: { method: 'DELETE', path: '/masters/:master/projects/:project', role: 'admin' },
  previewProject: { method: 'POST', path: '/masters/:master/project-preview', role: 'viewer' },
  grantProject: { method: 'PUT', path: '/masters/:master/projects/:project/grants/:user', role: 'admin' },
  revokeProject: { method: 'DELETE', path: '/masters/:master/projects/:project/grants/:user', role: 'admin' },
  editGrants: { method: 'PATCH', path: '/masters/:master/projects/:project/grants', role: 'admin' },

  // Names may hold slashes, which some proxies refuse in a path.
  listBranches: { method: 'GET', path: '/masters/:master/branches', role: 'viewer' },
  addBranch: { method: 'POST', path: '/masters/:master/branches', role: 'admin' },
  removeBranch: { method: 'DELETE', path: '/masters/:master/branches', role: 'admin' },
  mergeBranch: { method: 'POST', path: '/masters/:master/merges', role: 'admin' },
  pickVersion: { method: 'POST', path: '/masters/:master/picks', role: 'admin' },
  listTags: { method: 'GET', path: '/masters/:master/tags', role: 'viewer' },
  addTag: { method: 'POST', path: '/masters/:master/tags', role: 'admin' },
  removeTag: { method: 'DELETE', path: '/masters/:master/tags', role: 'admin' },

  protectBranch: { method: 'PUT', path: '/masters/:master/protections', role: 'admin' },
  unprotectBranch: { method: 'DELETE', path: '/masters/:master/protections', role: 'admin' },
  listProposals: { method: 'GET', path: '/masters/:master/proposals', role: 'viewer' },
  countProposals: { method: 'GET', path: '/masters/:master/proposal-counts', role: 'viewer' },
  getProposal: { method: 'GET', path: '/masters/:master/proposals/:proposal', role: 'viewer' },
  compareRevisions: { method: 'GET', path: '/masters/:master/proposals/:proposal/changes', role: 'viewer' },
  getProposalPatch: { method: 'GET', path: '/masters/:master/proposals/:proposal/patch', role: 'viewer' },
  commentOnProposal: { method: 'POST', path: '/masters/:master/proposals/:proposal/comments', role: 'developer' },
  settleThread: { method: 'PATCH', path: '/masters/:master/proposals/:proposal/comments/:comment', role: 'developer' },
  approveProposal: { method: 'POST', path: '/masters/:master/proposals/:proposal/approvals', role: 'developer' },
  declineProposal: { method: 'POST', path: '/masters/:master/proposals/:proposal/decline', role: 'developer' },
  withdrawProposal: { method: 'POST', path: '/masters/:master/proposals/:proposal/withdraw', role: 'developer' },
  giveVerdict: { method: 'POST', path: '/masters/:master/proposals/:proposal/verdicts', role: 'admin' },
  decideProposal: { method: 'POST', path: '/masters/:master/proposals/:proposal/decisions', role: 'developer' },
  publishProposal: { method: 'POST', path: '/masters/:master/proposals/:proposal/publish', role: 'developer' },

  listWebhooks: { method: 'GET', path: '/masters/:master/webhooks', role: 'admin' },
  addWebhook: { method: 'POST', path: '/masters/:master/webhooks', role: 'admin' },
  removeWebhook: { method: 'DELETE', path: '/masters/:master/webhooks/:webhook', role: 'admin' },
  pingWebhook: { method: 'POST', path: '/masters/:master/webhooks/:webhook/pings', role: 'admin' },
  listDeliveries: { method: 'GET', path: '/masters/:master/webhooks/:webhook/deliveries', role: 'admin' },

  listCheckouts: { method: 'GET', path: '/masters/:master/checkouts', role: 'viewer' },
  openCheckout: { method: 'POST', path: '/masters/:master/checkouts', role: 'developer', files: 'out' },
  closeCheckout: { method: 'DELETE', path: '/checkouts/:checkout', role: 'developer' },
  submitWork: { method: 'POST', path: '/checkouts/:checkout/work', role: 'developer', files: 'both' },
  findPublish: { method: 'GET', path: '/checkouts/:checkout/publishes/:request', role: 'developer' },
  listConflicts: { method: 'GET', path: '/checkouts/:checkout/conflicts', role: 'developer' },
  decide: { method: 'POST', path: '/checkouts/:checkout/decisions', role: 'developer' },
  abortMerge: { method: 'DELETE', path: '/checkouts/:checkout/merge', role: 'developer' },
  reportEdits: { method: 'PUT', path: '/checkouts/:checkout/edits', role: 'developer' },
  listOverlaps: { method: 'GET', path: '/checkouts/:checkout/overlaps', role: 'developer' },
} as const satisfies Record<string, Route>;

export type RouteName = keyof typeof ROUTES;

/** The operations that are plain JSON both ways. */
export type PlainRouteName = {
  [Name in RouteName]: (typeof ROUTES)[Name] extends { files: string } ? never : Name;
}[RouteName];

/** Auditors and developers each stand between viewers and administrators, and neither is above the other. */
export function hasRole(role: Role, least: Role): boolean {
  return role === least || role === 'admin' || least === 'viewer';
}

export function hasBody({ method }: Route): boolean {
  return method !== 'GET' && method !== 'DELETE';
}

/** An operation's input is one object. Its fields fill the path, and the rest are the query or the body. */
export function requestFor(name: RouteName, input: object): { method: string; path: string; body: object | undefined } {
  const route: Route = ROUTES[name];
  const rest = new Map(Object.entries(input).filter(([, value]) => value !== undefined));
  const path = route.path.replace(/:(\w+)/g, (_, field: string) => {
    const value = encodeURIComponent(String(rest.get(field)));
    // A browser or a proxy resolves these away, and the request would then reach the route above this one.
    if (/^\.{0,2}$/.test(value))
      throw new MudError(
        'input/invalid-request',
        `"${value}" names no ${field}.`,
        `Give the ${field} as it is listed.`,
        { field },
      );
    rest.delete(field);
    return value;
  });
  const query = hasBody(route)
    ? ''
    : new URLSearchParams([...rest].map(([field, value]): [string, string] => [field, String(value)])).toString();
  return {
    method: route.method,
    path: `${API_PREFIX}${path}${query && `?${query}`}`,
    body: hasBody(route) ? Object.fromEntries(rest) : undefined,
  };
}
