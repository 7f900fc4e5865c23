/** The wording of who gains or loses access. Every gain is listed, however many there are. */
import { groupBy, typeInWords, unique, uniqueBy } from '../../merge-engine/basics.ts';
import type { Gain, ObjectRef } from '../../merge-engine/index.ts';
import { counted, named, namedInline } from './layout.ts';
import type { ListItem, Notice } from './sentences.ts';

/** The id for all who have no setting of their own. It is no object of the model, and so has no type to name. */
const EVERYONE = 'everyone';

const RIGHTS: Record<Gain['right'], string> = {
  read: 'read',
  write: 'write to',
  rows: 'see rows that a filter hid in',
  direct: 'send SQL straight to',
};

/** Whether a change has been made, or is only previewed. */
export type Tense = 'done' | 'planned';

export function principalText(who: ObjectRef): string {
  return who.id === EVERYONE ? 'Everyone without a setting of their own' : named(who);
}

function principalInline(who: ObjectRef): string {
  return who.id === EVERYONE ? principalText(who).toLowerCase() : namedInline(who);
}

/** Several roles and users as the subject of a sentence, as in `Role "A", role "B" and user "c"`. */
export function principalsText(all: ObjectRef[]): string {
  const names = uniqueBy(all, ({ id }) => id).map((who, place) =>
    place === 0 ? principalText(who) : principalInline(who),
  );
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names.join();
}

/** Whether a gain rests on what the repository cannot tell: the rows that a filter passes, or a database's options. */
export function isUncertain({ reason }: Gain): boolean {
  return reason !== undefined && reason.kind !== 'data';
}

/** One item for each gain by a permission or a filter. Gains with a reason share an item where they share that. */
export function gainItems(gains: Gain[], tense: Tense): ListItem[] {
  const ability = tense === 'done' ? 'can now' : 'would be able to';
  const byKind = groupBy(gains, ({ reason }) => reason?.kind);
  return [
    ...(byKind.get(undefined) ?? []).map((gain) => ({
      sentence: [`${principalText(gain.who)} ${ability} ${rightText(gain)}`],
    })),
    ...dataItems(byKind.get('data') ?? [], ability),
    ...filterItems(byKind.get('filter') ?? []),
    ...alike(byKind.get('default') ?? [], rightText).map(({ first, all }) => ({
      sentence: [`${whoIn(all)} may be able to ${rightText(first)}, if its options allow that by default`],
    })),
  ];
}

/** One item for all the columns to which the same readers get the same right. */
function dataItems(gains: Gain[], ability: string): ListItem[] {
  const byColumn = alike(gains, ({ right, object }) => `${right} ${object.id}`);
  return alike(byColumn, ({ first, all }) => `${first.right} ${whoIn(all)}`).map(
    ({ first: { first, all }, all: columns }) => {
      const isOne = columns.length === 1;
      const what = isOne
        ? rightText(first)
        : `${RIGHTS[first.right]} ${counted(columns.length, typeInWords(first.object.type))}`;
      const restricted = unique(columns.flatMap((column) => column.all.flatMap(reasonNames)));
      return {
        sentence: [`${whoIn(all)} ${ability} ${what}`],
        lists: [
          ...(isOne ? [] : [{ lead: 'They are', names: columns.map((column) => column.first.object.name) }]),
          { lead: `${isOne ? 'It has' : 'They have'} the data of the restricted`, names: restricted },
        ],
      };
    },
  );
}

/** One item for all the row filters that depend on the same changes. */
function filterItems(gains: Gain[]): ListItem[] {
  return alike(gains, reasonKey).map(({ first, all }) => {
    const byReaders = alike(
      alike(all, ({ object }) => object.id),
      (filtered) => whoIn(filtered.all),
    );
    const lists = byReaders.map(({ first: { all: readers }, all: filtered }) => ({
      lead: `${whoIn(readers)} may see other rows in`,
      names: filtered.map((each) => namedInline(each.first.object)),
    }));
    return {
      sentence: ['Through row filters'],
      lists: [{ lead: 'They depend on the changed', names: reasonNames(first) }, ...lists],
    };
  });
}

function alike<T>(items: T[], keyOf: (item: T) => string): { first: T; all: T[] }[] {
  return [...groupBy(items, keyOf).values()].map((all) => ({ first: all[0], all }));
}

function whoIn(gains: Gain[]): string {
  return principalsText(gains.map(({ who }) => who));
}

function reasonKey({ right, reason }: Gain): string {
  return `${right} ${reason?.objects.map(({ id }) => id)}`;
}

function reasonNames({ reason }: Gain): string[] {
  return reason?.objects.map(namedInline) ?? [];
}

/** The sentence for a lost right. A loss has the same shape as a gain. */
export function lossText(loss: Gain, tense: Tense): string {
  const [who, isDone] = [principalText(loss.who), tense === 'done'];
  if (loss.reason) return `${who} may no longer be able to ${rightText(loss)} by default`;
  if (loss.right === 'rows')
    return `${who} ${isDone ? 'no longer sees' : 'would no longer see'} some rows in ${namedInline(loss.object)}`;
  return `${who} ${isDone ? 'can no longer' : 'would no longer be able to'} ${rightText(loss)}`;
}

function rightText({ right, object }: Gain): string {
  const isPopulate = right === 'write' && object.type === 'Database';
  return `${RIGHTS[right]} ${namedInline(object)}${isPopulate ? ' with Populate' : ''}`;
}

/** A gain as a consequence of a choice, as in "lets role X read table Y". */
export function grantingText(gain: Gain): string {
  return `lets ${principalInline(gain.who)} ${rightText(gain)}`;
}

/** The gains of a merge whose other effects are not known. */
export function gainNotice(gains: Gain[] | undefined, tense: Tense): Notice {
  return {
    tone: 'warning',
    title: 'Wider access',
    items: gainItems(gains ?? [], tense).map(({ sentence }) => sentence),
  };
}
