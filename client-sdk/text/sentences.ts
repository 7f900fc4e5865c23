/** Sentences that the terminal and the page share. Each renders their objects, versions and times in its own way. */
import type { ItemRef, ObjectRef } from '../../merge-engine/index.ts';
import { namedItem } from './items.ts';
import { indented, lines, localTime, named, namedInline } from './layout.ts';

export type Tone = 'success' | 'info' | 'warning' | 'danger';

export type SentencePart =
  | string
  | { object: ObjectRef }
  | { item: ItemRef; master?: string | undefined }
  | { version: number }
  | { proposal: number }
  | { time: string }
  | { deadline: string };

export type Sentence = SentencePart[];

/** Names after a few words that introduce them. A long list may be cut short. */
export interface NameList {
  lead: string;
  names: string[];
}

/** A sentence, and the lists that stand under it. */
export interface ListItem {
  sentence: Sentence;
  lists?: NameList[];
}

/** A list under a title. One without items is not shown. */
export interface Notice {
  tone: Tone;
  title: string;
  items: Sentence[];
}

/** A sentence as plain text. `when` formats times: by default, in the zone of this machine. */
export function sentenceText(sentence: Sentence, when = localTime): string {
  const partText = (part: SentencePart, index: number) => {
    if (typeof part === 'string') return part;
    if ('object' in part) return index === 0 ? named(part.object) : namedInline(part.object);
    if ('item' in part) return namedItem(part.item);
    if ('version' in part) return `version ${part.version}`;
    if ('proposal' in part) return `proposal ${part.proposal}`;
    return 'time' in part ? when(part.time) : `at ${when(part.deadline)}`;
  };
  return sentence.map(partText).join('');
}

export function noticeText({ title, items }: Notice): string {
  return items.length > 0 ? lines(`${title}:`, indented(lines(items.map((item) => sentenceText(item))))) : '';
}
