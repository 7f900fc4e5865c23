import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { z } from 'zod';
import { MudError, savedJson } from '../../merge-engine/basics.ts';
import { type Choice, type Conflict, checkTypedText, type Decision } from '../../merge-engine/index.ts';
import { replaceFile } from '../folder/disk.ts';
import { conflictById } from '../protocol/conflict-ids.ts';
import { choice } from '../protocol/schemas/model.ts';
import { conflict } from '../protocol/schemas/resources.ts';
import { FOLDER_LABELS, type SideLabels } from '../text/side-labels.ts';

const sideLabel = z.object({ label: z.string(), word: z.string(), phrase: z.string() });

const content = z.object({
  format: z.literal(1),
  of: z.enum(['merge', 'revert', 'pick', 'branch', 'import']).default('merge'),
  /** What the two sides are called. Without it, they are ours and theirs. */
  sides: z.object({ ours: sideLabel, theirs: sideLabel }).optional(),
  conflicts: z.array(conflict.extend({ choice: choice.nullable() })),
});

type DecisionsJson = z.infer<typeof content>;
type FileConflict = DecisionsJson['conflicts'][number];

/** A JSON file of conflicts and their decisions, which `mud resolve` or a person fills in for the next run. */
export class DecisionsFile {
  readonly sideLabels: SideLabels;
  /** The kind of command that met the conflicts. */
  readonly #of: DecisionsJson['of'];
  readonly #path: string;
  #entries: FileConflict[];

  constructor(path: string, of?: DecisionsJson['of'], sideLabels?: SideLabels) {
    if (isFolder(path))
      throw new MudError('input/not-a-file', `${path} is a folder.`, 'Name a file for the decisions.', { path });
    if (!isFolder(dirname(path)))
      throw new MudError(
        'input/missing-path',
        `The folder ${dirname(path)} does not exist.`,
        'Check the path of the decisions.',
        { path },
      );
    this.#path = path;
    const found = existsSync(path) ? read(path) : undefined;
    this.#of = of ?? found?.of ?? 'merge';
    this.sideLabels = sideLabels ?? (of ? undefined : found?.sides) ?? FOLDER_LABELS;
    this.#entries = found?.conflicts ?? [];
  }

  /** The command that decides this file's conflicts. */
  get resolveCommand(): string {
    return `mud resolve --decisions ${/^[\w./\\:-]+$/.test(this.#path) ? this.#path : `"${this.#path}"`}`;
  }

  get open(): FileConflict[] {
    return this.#entries.filter((entry) => !entry.choice);
  }

  get decided(): (FileConflict & Decision)[] {
    return this.#entries.flatMap((entry) => (entry.choice ? { ...entry, choice: entry.choice } : []));
  }

  /** Writes the decisions that a merge used, and its open conflicts. One whose decision is outdated is open again. */
  record(decided: (Conflict & { choice: Choice })[], open: Conflict[]): void {
    const current = new Set([...decided, ...open].map(({ id }) => id));
    const forLater = open.length > 0 ? this.decided.filter(({ id }) => !current.has(id)) : [];
    this.#write([...decided, ...forLater, ...open.map((each) => ({ ...each, choice: null }))]);
  }

  decide(decisions: { id: string; choice: Choice }[]): void {
    for (const decision of decisions) {
      const entry = conflictById([...this.open, ...this.#entries], decision.id);
      const [how] = Object.keys(decision.choice);
      if (how !== 'take' && how !== entry.accepts)
        throw new MudError(
          'input/choice-not-offered',
          `Conflict ${entry.id} cannot be settled with --${how}.`,
          'Take a side.',
          { id: entry.id, accepts: entry.accepts },
        );
      const given = decision.choice;
      if (!('take' in given)) checkTypedText(entry.expects ?? 'text', 'value' in given ? given.value : given.rename);
      entry.choice = given;
    }
    this.#write(this.#entries);
  }

  #write(entries: FileConflict[]): void {
    this.#entries = entries;
    replaceFile(
      this.#path,
      `${JSON.stringify({ format: 1, of: this.#of, sides: this.sideLabels, conflicts: entries }, null, 2)}\n`,
    );
  }
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

function read(path: string): DecisionsJson {
  try {
    return content.parse(savedJson(readFileSync(path), path));
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof z.ZodError)) throw error;
    const cause =
      error instanceof z.ZodError ? `${error.issues[0]?.path.join('.')}: ${error.issues[0]?.message}` : error.message;
    const hint = 'A choice is null, {"take": "ours"}, {"take": "theirs"}, {"value": TEXT} or {"rename": NAME}.';
    throw new MudError('input/bad-decisions-file', `${path} is not a file of decisions (${cause}).`, hint, { path });
  }
}
