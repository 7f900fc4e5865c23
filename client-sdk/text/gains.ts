/** The wording of who gains or loses access. Every gain is listed, however many there are. */
import type { Gain } from '../../merge-engine/index.ts';
import { named, namedInline } from './layout.ts';
import type { Notice } from './sentences.ts';

/** The id for all who have no setting of their own. It is no object of the model, and so has no type to name. */
const EVERYONE = 'everyone';

const RIGHTS: Record<Gain['right'], string> = {
  read: 'read',
  write: 'write to',
  rows: 'see rows that a filter hid in',
  direct: 'send SQL straight to',
};

/** Whether a change has been made, or is only previewed. */
type Tense = 'done' | 'planned';

export function gainText(gain: Gain, tense: Tense): string {
  return accessText(gain, tense === 'done' ? 'can now' : 'would be able to');
}

/** The sentence for a lost right. A loss has the same shape as a gain. */
export function lossText(loss: Gain): string {
  return accessText(loss, 'would no longer be able to');
}

function accessText({ who, right, object }: Gain, ability: string): string {
  const subject = who.id === EVERYONE ? 'Everyone without a setting of their own' : named(who);
  return `${subject} ${ability} ${RIGHTS[right]} ${namedInline(object)}`;
}

/** A gain as a consequence of a choice, as in "lets role X read table Y". */
export function grantingText({ who, right, object }: Gain): string {
  const subject = who.id === EVERYONE ? 'everyone without a setting of their own' : namedInline(who);
  return `lets ${subject} ${RIGHTS[right]} ${namedInline(object)}`;
}

export function gainNotice(gains: Gain[] | undefined, tense: Tense): Notice {
  return { tone: 'warning', title: 'Wider access', items: (gains ?? []).map((gain) => [gainText(gain, tense)]) };
}
