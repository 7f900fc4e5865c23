/** Makes the original and ours of an import. That reads whole repositories, so it is done once for many previews. */
import { refuseBrokenSettings, withhold } from '../checkout/withheld.ts';
import { deltasBetween } from '../diff/deltas.ts';
import { MudError } from '../errors.ts';
import { filesDiffering } from '../history/version-pair.ts';
import type { Conflict } from '../merge/conflict.ts';
import type { Disputed } from '../merge/conflicts/disputed.ts';
import { massDeletionIn } from '../merge/match/mass-deletion.ts';
import type { Withheld } from '../merge/report/merge-report.ts';
import { changedPaths, type FileChanges } from '../model/files/snapshot.ts';
import { differingKeys, sameObject } from '../model/object.ts';
import type { Repository } from '../model/repository.ts';
import type { Connection } from '../release/connections.ts';
import { withoutEnvironment } from './environment.ts';
import { type Rewritten, refuseNamesakes, rewrittenAs } from './match.ts';
import { RenameOffers } from './renames.ts';

/** The state that a copy started from. */
export type Base =
  | { kind: 'outside'; repository: Repository }
  /** A version or, with `kept`, the copy that the version imported. With `orVersion`, whichever the copy is nearer to. */
  | { kind: 'version'; repository: Repository; kept?: Rewritten | undefined; orVersion?: boolean | undefined };

export interface SidesOptions {
  equalize: boolean;
  /** The ids of the offered renames that were turned down. */
  separate: readonly string[];
  /** The connections of the environment that the copy is from. */
  environment?: Connection[] | undefined;
  withConnections: boolean;
  allowMassDelete: boolean;
}

/** Two sides with the master's ids. It is plain data, and as large as they differ from the master. */
export interface ImportSides {
  /** The original, as changed files: of the head if the base is from outside, and otherwise of the base's version. */
  original: FileChanges;
  /** The copy, as changed files of the original. */
  ours: Rewritten;
  /** Whether the original is the copy that an earlier import kept. */
  isOfKeptCopy: boolean;
  /** The renames on offer. The sides have all of them that were not turned down. */
  renames: Conflict[];
  withheld: Withheld[];
  /** The values of which the original cannot say whether the copy has changed them. */
  disputed: Disputed[];
}

const UNCHANGED: Rewritten = { files: new Map(), ids: new Map() };

export function importSidesOf(copy: Repository, base: Base, head: Repository, options: SidesOptions): ImportSides {
  const { equalize, environment } = options;
  const offers = new RenameOffers(options.separate);
  const start = base.kind === 'outside' ? head : base.repository;
  const given = base.kind === 'outside' ? rewrittenBase(base.repository, head, offers, options) : base.kept;
  const { files, ids: known } = given ?? UNCHANGED;
  const original = start.with(files);
  const matchMore = offers.matcherFor('copy');
  const rewritten = rewrittenAs(original, copy, { name: 'copy', equalize, matchMore, known, head });
  let ours = original.with(rewritten.files);
  if (base.kind === 'version' && base.orVersion && isNearer(ours, start, original, [...files.keys()]))
    return importSidesOf(copy, { kind: 'version', repository: start }, head, options);

  if (!equalize) refuseNamesakes(original, ours, rewritten.files.keys());
  if (!options.allowMassDelete) refuseMassDeletion(original, ours, [...rewritten.files.keys()]);
  const leftOut = environment && withoutEnvironment(ours, original, environment);
  if (leftOut) ours = ours.with(leftOut.files);
  const paths = changedPaths(original.snapshot, ours.snapshot);
  const local = withhold(original, ours, paths, { whole: original, head });
  const { shared, withheld } = options.withConnections ? { shared: ours, withheld: [] } : local;
  const allWithheld = [...(leftOut?.withheld ?? []), ...withheld];
  refuseBrokenSettings(original, shared, allWithheld);
  const isOfKeptCopy = base.kind === 'version' && base.kept !== undefined;
  // A kept copy has the master's connections, and not those that it came with.
  const settings = isOfKeptCopy ? deltasBetween(local.shared, shared, paths) : [];
  return {
    original: files,
    ours: { files: filesDiffering(original, shared, paths), ids: rewritten.ids },
    isOfKeptCopy,
    renames: offers.conflicts,
    withheld: allWithheld,
    disputed: settings.flatMap(({ id, before, after }) =>
      (before ? differingKeys(before, after) : []).map((key) => ({ id, key })),
    ),
  };
}

function rewrittenBase(
  base: Repository,
  head: Repository,
  offers: RenameOffers,
  { equalize, environment }: SidesOptions,
): Rewritten {
  const { files, ids } = rewrittenAs(head, base, { name: 'base', equalize, matchMore: offers.matcherFor('master') });
  // A decision can bring back what only the original has.
  const leftOut = environment ? withoutEnvironment(head.with(files), head, environment).files : [];
  return { files: new Map([...files, ...leftOut]), ids };
}

/** Whether a copy agrees more often with `one` than with `other`, on the objects in which those two differ. */
function isNearer(copy: Repository, one: Repository, other: Repository, paths: string[]): boolean {
  const deltas = deltasBetween(one, other, paths);
  const agreeing = (side: 'before' | 'after') => deltas.filter((each) => sameObject(each[side], copy.object(each.id)));
  return agreeing('before').length > agreeing('after').length;
}

function refuseMassDeletion(original: Repository, ours: Repository, paths: string[]): void {
  const deletion = massDeletionIn(original, deltasBetween(original, ours, paths));
  if (!deletion) return;
  const { deleted, held } = deletion;
  throw new MudError(
    'input/mass-delete',
    `This would delete ${deleted} of the base's ${held} files from the master, which the copy does not have.`,
    'If that is an accident, put the files back. If it is meant, allow the deletion.',
    { deleted, held },
  );
}
