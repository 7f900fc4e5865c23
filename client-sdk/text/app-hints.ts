const IN_NEW_CHECKOUT = 'Check out into a new folder. My changes, of the old one, lists the changes to make there.';

/** The next step in `mud app` by error code, for errors that a button or a view of the app can resolve. */
export const APP_HINTS: Record<string, string> = {
  'not-a-checkout': 'Choose a folder that is marked “checkout”.',
  'already-a-checkout': 'Add it under My checkouts, or name a new or empty folder.',
  'damaged-credentials': 'Delete it, and reload this page.',
  'untrusted-certificate':
    'Its certificate is not trusted. Ask your administrator for ca.pem. Put it beside “Start mud”, or name it in NODE_EXTRA_CA_CERTS, and start mud again.',
  'branch-removed': 'The others are under Branches.',
  'unknown-checkout': IN_NEW_CHECKOUT,
  'checkout-ahead-of-master': IN_NEW_CHECKOUT,
  'preview-outdated': 'Nothing was published. Press “Preview” to look again.',
  'branch-protected': 'Press “Propose for review”.',
  'outside-subset':
    'Press “Undo” beside that change, bring a physical table, a dimension table or a variable in with “Include”, or ask an administrator.',
};
