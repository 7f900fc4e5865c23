import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MudError } from '../../merge-engine/basics.ts';
import { check, compare, merge } from '../../merge-engine/index.ts';
import { element } from '../../merge-engine/xml/element.ts';
import { readAny } from '../../merge-engine/xml/parse.ts';
import { readPlain } from '../../merge-engine/xml/plain.ts';
import { readXml } from '../../merge-engine/xml/read.ts';
import { DEFAULT_STYLE, writeXml } from '../../merge-engine/xml/write.ts';
import { shop } from '../support/merge-cases.js';
import { sample } from '../support/sample.js';
import { SCALE, SEED } from './laws.js';

const read = (content) => readXml(Buffer.from(content), 'Group/a.xml');
const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}" ?>\n<Group name="Café"/>`;
const rewritten = (bytes) => Buffer.from(writeXml(read(bytes).root, read(bytes).style));

describe('encodings', () => {
  test.each([
    ['UTF-8', Buffer.from(declared('UTF-8'))],
    ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${declared('UTF-8')}`)],
    ['UTF-8 with CRLF', Buffer.from(declared('UTF-8').replace('\n', '\r\n'))],
    ['ISO-8859-1', Buffer.from(declared('ISO-8859-1'), 'latin1')],
    ['UTF-16LE', Buffer.from(`\ufeff${declared('UTF-16')}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${declared('UTF-16')}`, 'utf16le').swap16()],
    ['UTF-16 without a byte-order mark', Buffer.from(declared('UTF-16'), 'utf16le')],
  ])('a file in %s reads the same, and is written as it was', (_, bytes) => {
    expect(read(bytes).root.attributes.name).toBe('Café');
    expect(rewritten(bytes)).toEqual(bytes);
  });

  test('windows-1252 has its euro sign', () => {
    const bytes = Buffer.from(declared('windows-1252').replace('Café', '\x80'), 'latin1');
    expect(read(bytes).root.attributes.name).toBe('€');
    expect(rewritten(bytes)).toEqual(bytes);
  });

  test.each(['ISO-8859-1', 'windows-1252'])('%s keeps every byte', (encoding) => {
    const upperHalf = String.fromCharCode(...Array.from({ length: 128 }, (_, place) => 128 + place));
    const bytes = Buffer.from(declared(encoding).replace('Café', upperHalf), 'latin1');
    expect(rewritten(bytes)).toEqual(bytes);
  });

  test.each([
    ['windows-1250', 'Z\xb3oty', 'Złoty'],
    ['Shift_JIS', '\x93\xfa\x96\x7b', '日本'],
  ])('a file in %s is read, and written as UTF-8', (encoding, saved, name) => {
    const bytes = Buffer.from(declared(encoding).replace('Café', saved), 'latin1');
    expect(rewritten(bytes).toString()).toBe(declared('UTF-8').replace('Café', name));
  });

  test('a file that outgrows its encoding becomes UTF-8', () => {
    const { root, style } = read(
      writeXml(element('Group', { name: '珈琲' }), { ...DEFAULT_STYLE, encoding: 'ISO-8859-1' }),
    );
    expect([root.attributes.name, style.encoding]).toEqual(['珈琲', 'UTF-8']);
  });
});

describe('content', () => {
  test('every file of the sample is written back byte for byte', () => {
    for (const { bytes } of sample.files()) expect(rewritten(bytes).equals(bytes)).toBe(true);
  });

  test('entities are resolved once, and not in CDATA', () => {
    const { root } = read('<A x="&amp;lt;&#233;&#x20AC;"><B>&lt;&amp;amp;</B><C><![CDATA[&lt;]]></C></A>');
    expect([root.attributes.x, ...root.children.map(({ text }) => text)]).toEqual(['&lt;é€', '<&amp;', '&lt;']);
  });

  test('comments stay with the element that follows them', () => {
    expect(rewritten('<A>\n<!-- why -->\n<B x="1"/>\n</A>').toString()).toContain('<!-- why -->\n<B x="1"/>');
  });

  test('a prefix on the default namespace makes no difference', () => {
    expect(read('<o:A xmlns:o="urn:x"><o:B/></o:A>').root).toEqual(read('<A xmlns="urn:x"><B/></A>').root);
  });

  test('any text survives in an attribute and in an element', () => {
    const pieces = fc.constantFrom(
      ']]>',
      '<',
      '>',
      '&',
      '&amp;',
      '"',
      "'",
      '\n',
      '\r',
      '\t',
      ' ',
      'a',
      '😀',
      '<!--',
      '<!DOCTYPE',
    );
    const survives = fc.property(fc.string({ unit: pieces }), (text) => {
      const { root } = read(writeXml(element('A', { x: text }, text), DEFAULT_STYLE));
      expect([root.attributes.x, root.text]).toEqual([text, text]);
    });
    fc.assert(survives, { seed: 1, numRuns: 500 });
  });
});

describe('refusals', () => {
  test.each([
    ['an empty file', '', 'line 1: the file is empty'],
    ['a DOCTYPE', '<?xml version="1.0"?>\n<!DOCTYPE A [<!ENTITY x "y">]>\n<A/>', 'line 2: a DOCTYPE'],
    ['a cut-off file', '<A>\n<B>\n</B>', 'line 3: the file is cut off'],
    ['a file cut off inside a tag', '<A>\n<B x="1', 'line 2: the file is cut off'],
    ['a file cut off inside CDATA', '<A>\n<B><![CDATA[a >\n1', 'line 3: the file is cut off'],
    ['a file cut off two levels deep', '\n<A>\n<B>\n<C/>\n', 'line 4: the file is cut off'],
    ['a missing end tag', '<A>\n<B>\n</A>', 'line 3: not well-formed'],
    ['UTF-16 with half a character', Buffer.from('<A>\n\ud83d</A>', 'utf16le'), 'line 2: the file says UTF-16LE'],
    ['crossed tags', '<A>\n<B>\n</A>\n</B>', 'line 3: not well-formed'],
    ["git's conflict markers", '<A>\n<<<<<<< HEAD\n</A>', 'line 2: a conflict marker'],
    ['an unknown entity', '<A>\n<B x="&nbsp;"/>\n</A>', 'line 2: "&nbsp;"'],
    ['a control character', '<A>\n\x01</A>', 'line 2: a control character'],
    ['text between elements', '<A>\n<B/>\nstray\n</A>', 'line 3: text stands'],
    ['an attribute given twice', '<A>\n<B x="1" x="2"/>\n</A>', 'line 2: not well-formed'],
    ['bytes that are not UTF-8', Buffer.from('<A>\n<B x="é"/></A>', 'latin1'), 'line 2: the file says UTF-8'],
    ['an unknown encoding', declared('EBCDIC'), 'line 1: the encoding "EBCDIC"'],
    ['endless nesting', `${'<A>'.repeat(5000)}${'</A>'.repeat(5000)}`, 'line 1: elements nest deeper'],
  ])('%s is refused with its file and line', (_, content, message) => {
    expect(() => read(content)).toThrow(`Group/a.xml, ${message}`);
  });

  test('the plain reader takes the files that Oracle would write, and whatever it takes, the parser reads alike', () => {
    const texts = [shop, sample].flatMap((each) => each.files().map(({ bytes }) => Buffer.from(bytes).toString()));
    const agrees = (text) => {
      const plain = readPlain(text);
      if (plain) expect(JSON.stringify(plain)).toBe(JSON.stringify(readAny(text, 'Group/a.xml', false)));
      return plain !== undefined;
    };
    expect(texts.filter((text) => !agrees(text))).toEqual([]);
    const pieces = [
      ...['', ...'<>"\'/ =x&:\t\n\r\x01\x85\xa0\u2028\uffff', '\r\n', '&amp;', '&#10;', '&#0;', '😀'],
      ...[']]>', '<![CDATA[]]>', '<![CDATA[ a\r\n]]>', '<!--c-->', '<?p?>', '<X>', '</X>', '<X/>', '<X></X>'],
      ...[
        '<X>a</X>',
        '<X> a\r\n&lt;&#13;]]>\t</X>',
        '<X>a<![CDATA[b]]></X>',
        '<X>&#32;</X>',
        '<X>a&b</X>',
        '<X>a<X/></X>',
      ],
      ...[' name="twice"', ' a=""', ' constructor="c"', '<toString/>', '<prototype/>', ' prototype="p"'],
    ];
    const met = { taken: 0, left: 0 };
    const damage = (whole, place, isAtMarkup, length, piece) => {
      const start = place % whole.length;
      const at = isAtMarkup ? start + whole.slice(start).search(/["<>]|$/) + (place % 2) : start;
      // Through bytes, as a file's text comes.
      const text = Buffer.from(whole.slice(0, at) + piece + whole.slice(at + length)).toString();
      met[agrees(text) ? 'taken' : 'left']++;
    };
    const short = texts.filter(({ length }) => length < 3000);
    const damages = [fc.noBias(fc.nat()), fc.boolean(), fc.nat(3), fc.constantFrom(...pieces)];
    fc.assert(fc.property(fc.constantFrom(...short), ...damages, damage), { seed: SEED, numRuns: 5000 * SCALE });
    expect(met.taken).toBeGreaterThan(500);
    expect(met.left).toBeGreaterThan(1000);
  });

  test('a damaged file gives a result or a refusal, and never a crash', () => {
    const insertions = [
      '',
      '<',
      '>',
      '"',
      '&',
      '/',
      '#',
      '\0',
      '\xff',
      ']]>',
      '<!--',
      '<X>',
      '<X/>',
      ' __proto__="1"',
      'mError',
    ];
    const damage = fc.tuple(fc.noBias(fc.nat()), fc.nat(40), fc.constantFrom(...insertions));
    const files = shop.files();
    const copes = fc.property(
      fc.noBias(fc.nat(files.length - 1)),
      fc.array(damage, { minLength: 1, maxLength: 2 }),
      (which, cuts) => {
        const { path, bytes } = files[which];
        const text = cuts.reduce(
          (whole, [at, length, insertion]) =>
            whole.slice(0, at % whole.length) + insertion + whole.slice((at % whole.length) + length),
          Buffer.from(bytes).toString('latin1'),
        );
        const damaged = shop.with(new Map([[path, Buffer.from(text, 'latin1')]]));
        for (const use of [() => compare(shop, damaged), () => check(damaged), () => merge(shop, damaged, shop)]) {
          try {
            use();
          } catch (error) {
            if (!(error instanceof MudError && error.kind === 'input')) throw error;
          }
        }
      },
    );
    fc.assert(copes, { seed: SEED, numRuns: 600 * SCALE });
  });
});
