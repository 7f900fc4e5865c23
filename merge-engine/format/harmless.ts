/** The properties that cannot alter what a query answers, or who may ask it. Any other can, an unknown one too. */
import { hasGeneratedName, layerOf } from './table.ts';

const OF_ANY_TYPE = new Set([
  ...['Description', 'iconIndex', 'x', 'y', 'rowCount', 'lastUpdated'],
  ...['dispName', 'hasDispName', 'dispDescription', 'hasDispDescription', 'translationKey', 'displayName', 'fullName'],
  ...['maxConn', 'maxConnDiff', 'timeout', 'logLevel', 'loggingLevel', 'logStatisticsStatus'],
  // The order of these nested objects, and these lists, only arrange objects for the eye.
  ...['PhysicalColumn', 'CubeColumn', 'AWColumn', 'PhysicalForeignKey', 'LogicalColumn', 'LogicalLevel'],
  ...['PresentationColumn', 'RefTables', 'RefHierarchies', 'RefContentFolders', 'RefDisplayFolders'],
]);

/** The properties by which an analysis finds a presentation object. A change to one may break a name, and no more. */
export const PRESENTATION_NAMING = ['name', 'owner', 'containerRef', 'overrideLogicalName', 'Alias'];

const FOLDERS = ['PhysicalDisplayFolder', 'LogicalDisplayFolder', 'LogicalSourceFolder'];

/** Whether objects of this type only arrange others for developers. */
export function isHarmlessType(type: string): boolean {
  return FOLDERS.includes(type) || layerOf(type) === 'projects';
}

/** Whether a property is harmless. It is given with or without its `@` or `#`. */
export function isHarmless(type: string, property: string): boolean {
  const [name, layer] = [property.replace(/^[@#]/, ''), layerOf(type)];
  if (layer === 'other') return name === 'Description';
  if (OF_ANY_TYPE.has(name) || isHarmlessType(type)) return true;
  if (layer === 'presentation') return PRESENTATION_NAMING.includes(name);
  return name === 'name' && (layer === 'logical' || hasGeneratedName(type) || type === 'PhysicalKey');
}
