/** The sample, with an object of each type that it lacks, and with each way of depending that it lacks. */
import { edited } from './edits.js';
import { sample } from './sample.js';
import { child, element, referenceTo } from './workbench.js';

export const everyType = edited(sample, (edit) => {
  const pool = edit.find('ConnectionPool:Init Pool');
  const catalog = edit.addObject('PhysicalCatalog', 'OLAP', { containerRef: edit.find('Database:Warehouse') });
  const containerRef = edit.addObject('AnalyticWorkspace', 'QUOTAS', { containerRef: catalog });
  const [cube, dimension] = ['AWCube', 'AWDimension'].map((type) =>
    edit.addObject(type, `QUOTA_${type}`, { containerRef }),
  );
  const level = edit.addNested(
    edit.addObject('AWHierarchy', 'STANDARD', { dimensionRef: dimension }),
    'AWLevel',
    'TEAM',
  );
  edit.addNested(cube, 'AWColumn', 'QUOTA_AMOUNT');
  edit.addNested(dimension, 'AWColumn', 'TEAM_NAME', { awLevelRef: level });

  const [quotas, teams] = [
    ['Quotas', cube],
    ['Teams', dimension],
  ].map(([name, physical]) => {
    const table = edit.addLogicalTable('Sales', name);
    const source = edit.addObject('LogicalTableSource', name, { isActive: true, logicalTableRef: table });
    edit.append(source, element('Link', { startNodeTableRef: referenceTo(physical) }));
    return table;
  });
  const [quota, team] = [edit.addLogicalColumn(quotas, 'Quota'), edit.addLogicalColumn(teams, 'Team')];
  edit.map(quota, '[QUOTA_AMOUNT] * VALUEOF(NQ_SESSION.SHARE)');
  edit.map(team, '[TEAM_NAME]');
  edit.aggregate(quota, 'SUM');
  const logicalTableSourceRef = edit.sourcesOf(quotas)[0];
  edit.addNested(child(quota, 'MeasureDefn'), 'OverrideAggrRule', 'Override', { logicalTableSourceRef });
  edit.addNested(quotas, 'LogicalForeignKey', 'Quotas_Teams', { counterPartKeyRef: edit.addKey('Team_Key', [team]) });
  edit.addPresentationTable('Company Overview', 'Quotas', [quota, team]);
  edit.addObject('LogicalSourceFolder', 'Cubes', { logicalTableRef: quotas });

  const shares = edit.addInitBlock('Shares', pool, "SELECT 'SHARE', SHARE FROM SHARES", []);
  edit.set(shares, { isSessionVar: true, isRowWiseInit: true });
  const directory = edit.addObject('LDAPServer', 'Directory');
  edit.append(
    shares,
    element('RefLDAPServers', {}, [element('RefLDAPServer', { ldapServerRef: referenceTo(directory) })]),
  );
  edit.addObject('CustomAuthenticator', 'Badge', { initBlockRef: shares });

  const loose =
    'CatalogLink TargetLevel ListCatalog QualifiedListItem QualifyingKey SamplingTable SegCatalog DBSignOn QueryObject';
  for (const type of loose.split(' ')) edit.addObject(type, `A ${type}`);
  edit.addObject('LogicalDisplayFolder', 'Planning', { subjectAreaRef: edit.find('BusinessModel:Sales') });
  edit.addObject('PhysicalDisplayFolder', 'Cubes', { databaseRef: edit.find('Database:Warehouse') });
});
