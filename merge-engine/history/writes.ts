/** What a version did to each value of the model. Branch merges, picks and blame all read history as these writes. */
import { groupBy } from '../collections.ts';
import type { Change, PropertyChange } from '../diff/changes.ts';
import { OWNER, propertyRule, typeRule } from '../format/table.ts';

/**
 * What became of a value that a version made or was offered.
 * - `applied`: the branch has it from this version on.
 * - `alike`: a pick found that the branch had it already.
 * - `adapted`: beside a pick's own write. The pick made that value only for the rest to fit, so it is no edit.
 * - `rejected`: a decision kept another value.
 * - `overruled`: a branch merge's decision on something else took it along. The merge is then a write of what stayed.
 * - `undecided`: a pick left it out, and may have meant only that the versions before it were missing. A merge asks.
 * - `omitted`: a pick left it out, mostly with an object that the branch lacks. A merge takes it as new.
 */
export type Outcome = 'applied' | 'alike' | 'adapted' | 'rejected' | 'overruled' | 'undecided' | 'omitted';

/** The object that has a value. */
export interface Holder {
  object: string;
  /** The purpose of a privilege container, which identifies it: its id differs from branch to branch. */
  purpose?: string | undefined;
}

export interface Write extends Holder {
  /** The property, with the entry if it is a list's. A list's own key stands for its order. */
  key: string;
  outcome: Outcome;
  /** The version that first made the change. Without one, it is the version that records the write. */
  origin?: number | undefined;
}

/** The origin of every value that no later version has written. */
export const IMPORT = 1;

/** The key of the value that says whether an object is there. A version that adds an object writes all its facts. */
export const PRESENCE = '';

/** The key of the value that a property change writes. */
function keyChangedBy(type: string, { property, subject, entry, before, after }: PropertyChange): string {
  const { merge } = propertyRule(type, property);
  // An entry that is only a name, as an alias is, has that name for its value.
  const isBareEntry = (merge === 'keyed' || merge === 'ordered') && (before === null || after === null);
  const member = subject ?? entry ?? (isBareEntry ? (before ?? after) : null);
  return member === null ? property : `${property}:${member}`;
}

/** The writes of a version's own change. A privilege container's entries are separate values, even in a new one. */
export function writesOf({
  kind,
  object,
  properties,
  purpose,
  operandKeys = [],
}: Change & Pick<Write, 'purpose'> & { operandKeys?: string[] | undefined }): Write[] {
  const isAddedOrDeleted = kind === 'added' || kind === 'deleted';
  const isByEntry = ({ subject }: PropertyChange) =>
    subject !== undefined && typeRule(object.type).isPrivilegeContainer;
  const keys = properties
    .filter((each) => !isAddedOrDeleted || isByEntry(each))
    .map((each) => keyChangedBy(object.type, each));
  return [...(isAddedOrDeleted ? [PRESENCE] : operandKeys), ...keys].map((key) => ({
    object: object.id,
    purpose,
    key,
    outcome: 'applied',
  }));
}

/** Splits a change by the version that first made each part. `originOf` is undefined for a key with no write. */
export function splitByOrigin<Made extends Change>(
  change: Made,
  originOf: (key: string) => number | undefined,
  otherwise: number,
): Map<number, Made> {
  const { kind, object, properties } = change;
  const presenceOrigin = originOf(PRESENCE) ?? otherwise;
  const parts: Map<number, PropertyChange[]> = groupBy(
    properties,
    (property) => originOf(keyChangedBy(object.type, property)) ?? presenceOrigin,
  );
  const isAddedOrDeleted = kind === 'added' || kind === 'deleted';
  if (isAddedOrDeleted && !parts.has(presenceOrigin)) parts.set(presenceOrigin, []);
  const partOf = (origin: number, own: PropertyChange[]): Made => {
    const isOfKind = isAddedOrDeleted
      ? origin === presenceOrigin
      : own.some(({ property }) => isPlacing(object.type, property));
    const plain = { kind: 'changed', formerName: undefined, withParent: false } as const;
    return { ...change, ...(isOfKind ? {} : plain), properties: own };
  };
  return new Map([...parts].map(([origin, own]) => [origin, partOf(origin, own)]));
}

function isPlacing(type: string, property: string): boolean {
  return ['@name', OWNER, ...(typeRule(type).parent ?? [])].some((each) => each.slice(1) === property);
}
