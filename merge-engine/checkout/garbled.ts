import type { Finding } from '../check/check.ts';
import type { Delta } from '../diff/deltas.ts';
import type { Model } from '../model/model.ts';
import { refTo } from '../model/names.ts';
import { factsIn, type ModelObject } from '../model/object.ts';
import { PART_IN_UTF_8, textIn } from '../saved-text.ts';
import { descendants } from '../xml/element.ts';
import { encode } from '../xml/encoding.ts';

/**
 * Warns of UTF-8 text in a file that declares ISO-8859-1, as a text editor may save it: XML readers then see "Ã¼" for
 * "ü". Masters have such text already, so only what the edits bring in is reported.
 */
export function garbledTextWarnings(deltas: readonly Delta[], model: Model): Finding[] {
  return deltas.flatMap(({ id, before, after }): Finding | [] => {
    const had = garbledIn(before);
    const garbled = garbledIn(after).find((each) => !had.includes(each));
    if (garbled === undefined) return [];
    const intended = new TextDecoder('UTF-8', { ignoreBOM: true }).decode(encode(garbled, 'windows-1252'));
    return {
      rule: 'garbled-text',
      severity: 'warning',
      object: refTo(id, model),
      message: `It has "${garbled}", which is how "${intended}" reads when UTF-8 is taken for another encoding.`,
      mend: 'Type it again in the Administration Tool, or make the first line of its file say encoding="UTF-8".',
    };
  });
}

const ALL_IN_UTF_8 = new RegExp(PART_IN_UTF_8, 'g');

/** The garbled characters in an object's texts, as they read in Windows-1252. */
function garbledIn(object: ModelObject | undefined): string[] {
  const texts = factsIn(object).flatMap(({ value, rule }) => {
    if (rule.secret) return [];
    // A formula's readable text only repeats names, which are reported on their own objects.
    return typeof value === 'string'
      ? value
      : value.flatMap((node) => descendants(node)).flatMap(({ tag, text }) => (tag === 'ExprTextDesc' ? [] : text));
  });
  return (texts.join(' ').match(/[^\0-\x7f]{2,}/g) ?? []).flatMap((run) => {
    const bytes = encode(run, 'ISO-8859-1') ?? encode(run, 'windows-1252');
    return (bytes && textIn(bytes, 'windows-1252')?.match(ALL_IN_UTF_8)) ?? [];
  });
}
