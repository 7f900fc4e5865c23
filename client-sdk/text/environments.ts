import type { ObjectRef } from '../../merge-engine/index.ts';
import type { Drift } from '../protocol/operations/imports.ts';
import type { Deployment, EnvironmentDetails } from '../protocol/operations/releases.ts';
import { counted, indented, lines, listing, localTime, named, paragraphs, table, warningLines } from './layout.ts';
import { type Notice, noticeText } from './sentences.ts';

export function environmentText(details: EnvironmentDetails, deployments: Deployment[]): string {
  const { name, changed, changedBy, version, pools, variables } = details;
  const title = ({ object, isInVersion }: (typeof pools | typeof variables)[number]) =>
    `${named(object)}${isInVersion ? '' : ` (not in version ${version})`}`;
  const settings = pools.map((pool) => {
    const rows = Object.entries({ 'data source': pool.dataSource, user: pool.user, password: pool.password });
    return lines(title(pool), indented(table(rows.map(([label, value]) => [label, value || '(none)']))));
  });
  const marks = deployments.map((each) => [each.version, localTime(each.time), each.by]);
  return paragraphs(
    `Environment ${name}, last set by ${changedBy} on ${localTime(changed)}.`,
    lines(settings),
    lines(variables.map((variable) => `${title(variable)}: ${variable.value || '(none)'}`)),
    noticeText(missingValuesNotice(details)),
    warningLines(details.warnings ?? []),
    listing(['Deployed', 'Marked', 'By'], marks, 'No version is marked as deployed.'),
  );
}

const MISSING_TEXTS = { values: ' has no values', object: ' is named by a pool, and is not in the master' };

/** The warning that lists the values and objects that an environment's export is missing. */
export function missingValuesNotice({ gaps, version }: EnvironmentDetails): Notice {
  const items = gaps.map(({ object, lacks }) => [{ object }, MISSING_TEXTS[lacks]]);
  return { tone: 'warning', title: `An export of version ${version} would be refused`, items };
}

/** The values that were set after the export of a marked version. */
export function undeployedNotice(objects: ObjectRef[] = []): Notice {
  const title = 'These have values that its export may not have had, and that the next patch will have';
  return { tone: 'warning', title, items: objects.map((object) => [{ object }]) };
}

export function driftVerdict({ environment, version, changes }: Drift): string {
  const deployed = `version ${version}, which is marked as deployed in ${environment}`;
  return changes.length > 0
    ? `The copy differs from ${deployed}, in ${counted(changes.length, 'object')}.`
    : `The copy means the same as ${deployed}.`;
}
