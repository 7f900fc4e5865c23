import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import {
  addMaster,
  Checkout,
  changeDetails,
  changeList,
  checkoutLabels,
  conflictReport,
  counted,
  effectsText,
  exportMaster,
  fixCatalog,
  indented,
  lines,
  MAIN,
  MudClient,
  type Outcome,
  readRepository,
  setCatalog,
} from '../../client-sdk/index.ts';
import { appendColumn, renameColumn, setFormula } from './edits.ts';

const FIXTURES = join(dirname(createRequire(import.meta.url).resolve('#package')), 'fixtures');
const [SAMPLE, CATALOG] = [join(FIXTURES, 'sample'), join(FIXTURES, 'catalog')];

const [MASTER, PROJECT, MARGIN] = ['sales', 'Orders', 'Fact - Orders.Margin'];

type Scene = (title: string, ...text: string[]) => void;

interface Developer {
  token: string;
  client: MudClient;
  checkout: Checkout;
}

/** Plays two developers' day through the SDK, and prints each step with `tell`. Returns the second developer. */
export async function playStory(admin: MudClient, folder: string, tell: (text: string) => void): Promise<Developer> {
  const scene: Scene = (title, ...text) => tell(`${lines(title, indented(lines(text), 3))}\n`);
  const { files } = await addMaster(admin, MASTER, readRepository(SAMPLE));
  const ana = await newDeveloper(admin, 'ana', folder);
  const ben = await newDeveloper(admin, 'ben', folder);
  scene(
    `1. The administrator imports a coffee wholesaler's repository: ${counted(files, 'file')}.`,
    `ana and ben each check out the project ${PROJECT}: ${counted(ben.checkout.info.files, 'file')}.`,
  );

  appendColumn(ana.checkout, 'ORDER_LINES', 'PROMOTION_CODE');
  appendColumn(ben.checkout, 'ORDER_LINES', 'SALES_CHANNEL');
  scene(
    '2. Both add a column at the end of one table. Git would stop here; mud keeps both.',
    publishSummary('ana', await ana.checkout.publish({ message: 'Add the promotion code' })),
    publishSummary('ben', await ben.checkout.publish({ message: 'Add the sales channel' })),
  );

  setFormula(ana.checkout, MARGIN, '"%1" - 1.05 * "%2"');
  setFormula(ben.checkout, MARGIN, '0.98 * "%1" - "%2"');
  const first = await ana.checkout.publish({ message: 'Charge 5% overhead to the margin' });
  const message = 'Allow 2% for returns in the margin';
  const { conflicts } = await ben.checkout.publish({ message });
  scene(
    '3. Both change one formula. That needs a person, so the second publish stops, and holds no lock.',
    publishSummary('ana', first),
    'ben is told:',
    indented(conflictReport(conflicts, checkoutLabels())),
  );

  const value = '0.98 * Revenue - 1.05 * Cost';
  await ben.checkout.resolve(conflicts.map(({ id }) => ({ id, choice: { value } })));
  scene(
    `4. ben settles it with a formula that does both: ${value}`,
    publishSummary('ben', await ben.checkout.publish({ message })),
  );

  await playReview(admin, ana, ben, scene);
  await playCatalog(admin, ana, folder, scene);
  return ben;
}

/** Plays a review. It ends with an open proposal, so that there is one to review in the page. */
async function playReview(admin: MudClient, ana: Developer, ben: Developer, scene: Scene) {
  const first = { master: MASTER, proposal: 1 };
  await admin.call('editGrants', { master: MASTER, project: PROJECT, add: ['ana'], lead: true });
  await admin.call('protectBranch', { master: MASTER, name: MAIN });
  setFormula(ben.checkout, MARGIN, '0.9 * "%1" - 1.05 * "%2"');
  const message = 'Allow more for returns';
  await ben.checkout.propose({ message });
  const text = 'Returns were 3% last year, not 10%.';
  await ana.client.call('commentOnProposal', { ...first, object: `LogicalColumn:${MARGIN}`, text });
  setFormula(ben.checkout, MARGIN, '0.97 * "%1" - 1.05 * "%2"');
  await ben.checkout.propose({ message });
  const { changes } = await ana.client.call('compareRevisions', { ...first, since: 1 });
  await ana.client.call('approveProposal', { ...first, revision: 2 });
  const { version } = await ben.client.call('publishProposal', first);
  await ben.checkout.refresh();
  scene(
    '5. The administrator protects the master, and makes ana the lead. ben now proposes his next change.',
    `ana comments on the formula: "${text}"`,
    'ben proposes again, and ana sees what has changed since she looked:',
    changeDetails(changes),
    `ana approves, and ben publishes version ${version}.`,
  );

  setFormula(ben.checkout, MARGIN, '0.97 * "%1" - 1.08 * "%2"');
  await ben.checkout.propose({ message: 'Charge 8% overhead' });
  scene('6. ben proposes once more. That one waits for you, under Proposals in the page.');
}

/** Plays a rename that breaks a dashboard, and the mending of its analyses. */
async function playCatalog(admin: MudClient, ana: Developer, folder: string, scene: Scene) {
  const { catalog } = await setCatalog(admin, CATALOG);
  await ana.checkout.refresh();
  renameColumn(ana.checkout, 'Order Count', 'Orders Placed');
  const { proposal, effects, analyses } = await ana.checkout.propose({ message: 'Call it Orders Placed' });
  scene(
    `7. The administrator sets the catalog of ${counted(catalog.itemCount, 'saved item')}. ana proposes a rename, and is told:`,
    effects ? effectsText({ effects, analyses }, 'planned', {}) : '',
  );

  const next = join(folder, 'proposed');
  await exportMaster(admin, next, { proposal: proposal?.number });
  const models = { from: readRepository(SAMPLE), to: readRepository(next) };
  const { written } = fixCatalog(CATALOG, { ...models, output: join(folder, 'fixed') });
  scene(
    `8. \`catalog fix\` rewrites ${counted(written.length, 'item')} for the new name, into a new folder:`,
    ...written.map(({ path }) => path),
  );
}

async function newDeveloper(admin: MudClient, user: string, folder: string): Promise<Developer> {
  const { token } = await admin.call('addUser', { name: user, role: 'developer' });
  await admin.call('grantProject', { master: MASTER, project: PROJECT, user });
  const client = new MudClient({ url: admin.url, token, isDirect: true });
  return { token, client, checkout: await Checkout.create(client, join(folder, user), { projects: [PROJECT] }) };
}

function publishSummary(author: string, { version, changes }: Outcome): string {
  return lines(`${author} publishes version ${version}:`, changeList(changes));
}
