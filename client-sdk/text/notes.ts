/** Release notes. They are worded once, and then laid out as plain text, as Markdown or in the page. */
import { groupBy, typeLabel } from '../../merge-engine/basics.ts';
import type { Break, Change, ObjectRef, PropertyChange, SubjectAreaNotes } from '../../merge-engine/index.ts';
import type { ReleaseNotes } from '../protocol/operations/releases.ts';
import type { Version } from '../protocol/schemas/resources.ts';
import { counted, firstFew, indented, lines, paragraphs } from './layout.ts';

export interface NotesSection {
  heading: string;
  lead?: string | undefined;
  items?: string[];
  sections?: NotesSection[];
}

const MOST_NAMES = 12;
/** The first part of a qualified name, and its dot. */
const SUBJECT_AREA = /^"(?:[^"]|"")*"\./;

export function notesText(notes: ReleaseNotes): string {
  const { heading, lead, sections = [] } = notesOutline(notes);
  const laidOut = ({ heading, lead, items = [], sections = [] }: NotesSection): string =>
    lines(heading, indented(lines(lead, items.map(bulleted), sections.map(laidOut))));
  return paragraphs(lines(heading, lead), sections.map(laidOut));
}

export function notesMarkdown(notes: ReleaseNotes): string {
  const laidOut = ({ heading, lead, items = [], sections = [] }: NotesSection, depth: number): string =>
    paragraphs(
      `${'#'.repeat(depth)} ${escapeMarkdown(heading)}`,
      lead && escapeMarkdown(lead),
      lines(items.map((item) => bulleted(escapeMarkdown(item)))),
      sections.map((section) => laidOut(section, depth + 1)),
    );
  return laidOut(notesOutline(notes), 1);
}

function bulleted(item: string): string {
  return `- ${item}`;
}

/** Escapes text for Markdown. Names and messages are people's own text, and must not become markup, a link or HTML. */
function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>&|~#$@]|:(?=\/\/)|(?<=\bwww)\./gi, '\\$&');
}

function oneLine(text: string): string {
  return text.trim().replace(/\s*[\r\n]\s*/g, ' ');
}

export function notesOutline(notes: ReleaseNotes): NotesSection {
  const { master, from, to, breaks, subjectAreas, otherChangeCount, versions, withdrawn } = notes;
  const broken = [...groupBy(breaks, ({ subjectArea }) => subjectArea)];
  const sections: NotesSection[] = [
    {
      heading: 'What breaks analyses',
      sections: broken.map(([heading, own]) => ({ heading, items: own.map(breakLine) })),
    },
    { heading: 'What is new or different', sections: subjectAreas.map(areaSection) },
    { heading: 'Versions', items: versions.map(versionLine) },
    { heading: `Versions that ${from} has, and ${to} has not`, items: withdrawn.map(versionLine) },
  ];
  const verdict =
    breaks.length > 0
      ? `${counted(breaks.length, 'change')} can break analyses.`
      : subjectAreas.length > 0
        ? 'Every name that analyses use still works.'
        : 'Nothing changes in the subject areas.';
  const others = otherChangeCount > 0 ? ` ${counted(otherChangeCount, 'object')} changed in the other layers.` : '';
  return {
    heading: `Release notes of ${master}, from version ${from} to ${to}`,
    lead: verdict + others,
    sections: sections.filter(({ items = [], sections = [] }) => items.length + sections.length > 0).map(onOneLine),
  };
}

function onOneLine({ heading, items = [], sections = [] }: NotesSection): NotesSection {
  return { heading: oneLine(heading), items: items.map(oneLine), sections: sections.map(onOneLine) };
}

/** A qualified name without its subject area, as analyses use it. */
function withoutArea(name: string): string {
  return name.replace(SUBJECT_AREA, '');
}

function subjectOf({ type, name }: ObjectRef): string {
  const kind = typeLabel(type).replace(/^Presentation (.)/, (_, letter: string) => letter.toUpperCase());
  return `${kind} ${withoutArea(name)}`;
}

/** Another name of an object, with its subject area only if that differs from the object's. */
function relativeName(object: ObjectRef, name: string): string {
  return SUBJECT_AREA.exec(name)?.[0] === SUBJECT_AREA.exec(object.name)?.[0] ? withoutArea(name) : name;
}

function breakLine({ kind, object, newName = '', takenBy }: Break): string {
  const now = relativeName(object, newName);
  const what = {
    deleted: 'is deleted',
    moved: `is moved to ${now}`,
    renamed: `is renamed to ${now}`,
    unaliased: `no longer works as a name of ${now}`,
  }[kind];
  const instead = takenBy ? ` The name now leads to another one, ${relativeName(object, takenBy.name)}.` : '';
  return `${subjectOf(object)} ${what}.${instead}`;
}

function areaSection({ name, changes, recalculated }: SubjectAreaNotes): NotesSection {
  const results = recalculated.map(({ cause, properties, objects }) => {
    const names = objects.map((object) => withoutArea(object.name));
    return `Results may differ for ${firstFew(names, MOST_NAMES).join(', ')}. Cause: ${typeLabel(cause.type).toLowerCase()} ${cause.name} (${properties.join(', ')}).`;
  });
  return { heading: name, items: [...changes.map(changeLine), ...results] };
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

function versionLine({ version, author, time, message }: Version): string {
  return `Version ${version}, by ${author} on ${time.slice(0, 10)}: ${message}`;
}
