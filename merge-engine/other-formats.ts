/** The formats that people mistake for MDS XML or XUDML. Each is refused by name, with a way to convert it. */
import { MudError } from './errors.ts';
import { headOf } from './saved-text.ts';

const FORMATS = {
  rpd: [
    "a binary repository, which only Oracle's tools can read",
    "Convert it with Oracle's tool, then name the folder:",
  ],
  bar: [
    'a BAR archive, the export of a whole service instance',
    `Unzip it and find the .rpd inside, or get that with \`datamodel downloadrpd\`. Then convert it:`,
  ],
  archive: ['an archive', 'Unpack it, and name the folder that holds oracle/bi/server/base, or the XUDML file.'],
  udml: [
    'a script in UDML, the text format before XUDML',
    `Make an .rpd of it with Oracle's \`nqudmlexec -I SCRIPT -O x.rpd\`. Then convert that:`,
  ],
  smml: [
    'a semantic model in SMML, the JSON that the Semantic Modeler saves',
    `Export the model from the Semantic Modeler as an .rpd. Then convert that:`,
  ],
} as const;

export type OtherFormat = keyof typeof FORMATS;

export function otherFormat(format: OtherFormat, name: string): MudError {
  const [what, hint] = FORMATS[format];
  const rpd = format === 'rpd' ? name.split(/[\\/]/).at(-1) : 'x.rpd';
  const command = format === 'archive' ? '' : ` biserverxmlgen -M -R ${rpd} -P PASSWORD -D FOLDER`;
  return new MudError('input/other-format', `${name} is ${what}.`, hint + command, { path: name, format });
}

const HEAD = 8192;
const UDML = /^\s*(DECLARE\s+[A-Z][A-Z ]*\s"|VERSION\s+[\d.]+\s*;)/m;
const SMML =
  /^\s*\{\s*"(database|schema|catalog|businessModel|subjectArea|initBlock|(physical|logical|presentation)Table)"/;

export function otherFormatOf(bytes: Uint8Array, name: string): OtherFormat | undefined {
  const head = headOf(bytes, HEAD);
  if (head.trimStart().startsWith('<')) return undefined;
  if (/\.rpd$/i.test(name)) return 'rpd';
  if (/\.bar$/i.test(name)) return 'bar';
  if (head.startsWith('PK\x03\x04')) return /META-INF\/|datamodel\//.test(head) ? 'bar' : 'archive';
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return 'archive';
  if (UDML.test(head) || /\.udml$/i.test(name)) return 'udml';
  return SMML.test(head) ? 'smml' : undefined;
}
