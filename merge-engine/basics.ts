/** The light entry point: what a command or a page needs without loading a parser or a merge. */
export { TOPICS } from './browse/aspects/aspect.ts';
export { groupRelatives, relativesOf, valueLineageOf } from './browse/relatives.ts';
export { ITEM_KINDS, MOST_NAMES_IN_ITEM } from './catalog/item.ts';
export { ITEM_HEAD_SIZE, isPersonal, isRemainder, mayBeItem, startsAsItem, TOP_FOLDERS } from './catalog/item-files.ts';
export { CERTAINTIES, MOST_PART_LENGTH, MOST_PARTS, NAME_ROLES, nameKey, nameText, wordsOf } from './catalog/name.ts';
export { groupBy, isDefined, type NonEmpty, reachable, remembered, unique, uniqueBy } from './collections.ts';
export { changeMatcher, changesIn, groupChanges, isAddedOrDeleted, wordMatcher } from './diff/change-groups.ts';
export { type ErrorJson, type ErrorKind, MudError } from './errors.ts';
export { CHANGE_CATEGORIES, categoryOfProperty } from './format/change-categories.ts';
export type { Layer } from './format/rule.ts';
export {
  isAggregationType,
  isKnownType,
  LAYERS,
  layerOf,
  propertyRule,
  typeInWords,
  typeLabel,
} from './format/table.ts';
export { IMPORT, PRESENCE, splitByOrigin, writesOf } from './history/writes.ts';
export { CONFLICT_KINDS, type ConflictKind } from './merge/conflict.ts';
export { type OtherFormat, otherFormat } from './other-formats.ts';
export { savedJson } from './saved-json.ts';
export { headOf, savedText } from './saved-text.ts';
export { MEMBER_KINDS, type MemberKind, type Members, memberListOf } from './subset/members.ts';
export { isXmlText } from './xml/text.ts';
