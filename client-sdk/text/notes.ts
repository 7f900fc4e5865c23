/** Release notes. They are worded once, and then laid out as plain text, as Markdown or in the page. */
import type { Change, Effects, ObjectRef, PropertyChange } from '../../merge-engine/index.ts';
import type { ReleaseNotes } from '../protocol/operations/releases.ts';
import type { Version } from '../protocol/schemas/resources.ts';
import { analysesVerdict, catalogSentence } from './analyses.ts';
import type { UnfoldOption } from './changes.ts';
import { areaOf, effectSections, effectsVerdict, isWithoutEffect, kindOf, withoutArea } from './effects.ts';
import { counted, indented, lines, paragraphs } from './layout.ts';
import { listText, MOST_NAMES } from './sections.ts';
import { type ListItem, sentenceText } from './sentences.ts';

/** A line, followed by those that stand under it. */
export type NotesItem = string[];

export interface NotesSection {
  heading: string;
  lead?: string | undefined;
  items?: NotesItem[];
  sections?: NotesSection[];
}

export function notesText(notes: ReleaseNotes, options: UnfoldOption = {}): string {
  const { heading, lead, sections = [] } = notesOutline(notes, options);
  const laidOut = ({ heading, items = [], sections = [] }: NotesSection): string =>
    lines(
      heading,
      indented(
        lines(
          items.map((item) => bulleted(item, String)),
          sections.map(laidOut),
        ),
      ),
    );
  return paragraphs(lines(heading, lead), sections.map(laidOut));
}

export function notesMarkdown(notes: ReleaseNotes, options: UnfoldOption = {}): string {
  const laidOut = ({ heading, lead, items = [], sections = [] }: NotesSection, depth: number): string =>
    paragraphs(
      `${'#'.repeat(depth)} ${escapeMarkdown(heading)}`,
      lead && escapeMarkdown(lead),
      lines(items.map((item) => bulleted(item, escapeMarkdown))),
      sections.map((section) => laidOut(section, depth + 1)),
    );
  return laidOut(notesOutline(notes, options), 1);
}

function bulleted([first = '', ...below]: NotesItem, escaped: (text: string) => string): string {
  return lines(
    `- ${escaped(first)}`,
    below.map((line) => `  - ${escaped(line)}`),
  );
}

/** Escapes text for Markdown. Names and messages are people's own text, and must not become markup, a link or HTML. */
function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>&|~#$@]|:(?=\/\/)|(?<=\bwww)\./gi, '\\$&');
}

function oneLine(text: string): string {
  return text.trim().replace(/\s*[\r\n]\s*/g, ' ');
}

export function notesOutline(notes: ReleaseNotes, { unfold }: UnfoldOption = {}): NotesSection {
  const { master, from, to, subjectAreas, otherChangeCount, versions, withdrawn, analyses } = notes;
  const effects = notes.effects ?? effectsFromOlderServer(notes);
  const areas = subjectAreas.filter(({ changes }) => changes.length > 0);
  const itemOf = ({ sentence, lists = [] }: ListItem) => [
    sentenceText(sentence),
    ...lists.map((list) => listText(list, unfold ? Number.POSITIVE_INFINITY : MOST_NAMES)),
  ];
  const sections: NotesSection[] = [
    ...effectSections({ effects, analyses }, 'done').map(({ title, items }) => ({
      heading: title,
      items: items.map(itemOf),
    })),
    {
      heading: 'What is new or different',
      sections: areas.map(({ name, changes }) => ({
        heading: name,
        items: changes.map((change) => [changeLine(change)]),
      })),
    },
    { heading: 'Versions', items: versions.map(versionItem) },
    { heading: `Versions that ${from} has, and ${to} has not`, items: withdrawn.map(versionItem) },
  ];
  const verdict = !notes.effects
    ? 'The server is of an older release, which misses some effects.'
    : isWithoutEffect(effects) && areas.length === 0
      ? 'Nothing changes in the subject areas.'
      : effectsVerdict(effects);
  const others = otherChangeCount > 0 ? ` ${counted(otherChangeCount, 'object')} changed in the other layers.` : '';
  const saved = analyses ? ` ${analysesVerdict(analyses)} ${sentenceText(catalogSentence(analyses.catalog))}` : '';
  return {
    heading: `Release notes of ${master}, from version ${from} to ${to}`,
    lead: verdict + others + saved,
    sections: sections.filter(({ items = [], sections = [] }) => items.length + sections.length > 0).map(onOneLine),
  };
}

function effectsFromOlderServer({ breaks, subjectAreas }: ReleaseNotes): Effects {
  const results = subjectAreas.flatMap(({ recalculated }) => recalculated);
  return { breaks, results, variables: [], gains: [], losses: [], security: [], projects: [] };
}

function onOneLine({ heading, items = [], sections = [] }: NotesSection): NotesSection {
  return {
    heading: oneLine(heading),
    items: items.map((item) => item.map(oneLine)),
    sections: sections.map(onOneLine),
  };
}

function subjectOf(object: ObjectRef): string {
  return `${kindOf(object)} ${withoutArea(object.name)}`;
}

/** Another name of an object, with its subject area only if that differs from the object's. */
function relativeName(object: ObjectRef, name: string): string {
  return areaOf({ name }) === areaOf(object) ? withoutArea(name) : name;
}

function changeLine({ kind, object, formerName = '', properties }: Change): string {
  if (kind === 'added') return `${subjectOf(object)} is new. ${properties.map(({ after }) => after).join(' ')}`;
  const details = properties.map(propertyWords).join('; ');
  if (kind === 'changed') return `${subjectOf(object)}: ${details}.`;
  return `${subjectOf(object)} was ${relativeName(object, formerName)}, which still works.${details && ` Also: ${details}.`}`;
}

function propertyWords({ label, entry, before, after }: PropertyChange): string {
  const title = entry ? `${label} of ${entry}` : label;
  if (label.startsWith('order of ')) return `the ${label} is new`;
  if (after === null) return `${title} no longer has “${before}”`;
  return `${title} is now “${after}”`;
}

function versionItem({ version, author, time, message }: Version): NotesItem {
  return [`Version ${version}, by ${author} on ${time.slice(0, 10)}: ${message}`];
}
