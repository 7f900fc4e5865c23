/** The wording of who gains or loses access. Every gain is listed, however many there are. */
import { groupBy } from '../../merge-engine/basics.ts';
import type { Gain, ObjectRef } from '../../merge-engine/index.ts';
import { named, namedInline } from './layout.ts';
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

/** One item for each gain by a permission, and one for all who gain the same for the same reason. */
export function gainItems(gains: Gain[], tense: Tense): ListItem[] {
  const keyOf = (gain: Gain, index: number) =>
    gain.reason ? JSON.stringify([gain.right, gain.object.id, gain.reason]) : index;
  return [...groupBy(gains.entries(), ([index, gain]) => keyOf(gain, index)).values()].flatMap((alike) => {
    const [first, ...more] = alike.map(([, gain]) => gain);
    if (!first) return [];
    const subject = [principalText(first.who), ...more.map(({ who }) => principalInline(who))].join(', ');
    return gainItem(subject, first, tense);
  });
}

function gainItem(subject: string, gain: Gain, tense: Tense): ListItem {
  const { reason, object } = gain;
  const ability = tense === 'done' ? 'can now' : 'would be able to';
  const names = reason?.objects.map(namedInline) ?? [];
  switch (reason?.kind) {
    case 'data':
      return {
        sentence: [`${subject} ${ability} ${rightText(gain)}`],
        lists: [{ lead: 'It has the data of the restricted', names }],
      };
    case 'filter':
      return {
        sentence: [`${subject} may see other rows in ${namedInline(object)}`],
        lists: [{ lead: 'The row filter there depends on the changed', names }],
      };
    case 'default':
      return { sentence: [`${subject} may be able to ${rightText(gain)}, if its options allow that by default`] };
    default:
      return { sentence: [`${subject} ${ability} ${rightText(gain)}`] };
  }
}

/** The sentence for a lost right. A loss has the same shape as a gain. */
export function lossText(loss: Gain, tense: Tense): string {
  const { who, right, object, reason } = loss;
  if (reason) return `${principalText(who)} may no longer be able to ${rightText(loss)} by default`;
  if (right === 'rows')
    return `${principalText(who)} ${tense === 'done' ? 'no longer sees' : 'would no longer see'} some rows in ${namedInline(object)}`;
  return `${principalText(who)} ${tense === 'done' ? 'can no longer' : 'would no longer be able to'} ${rightText(loss)}`;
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
