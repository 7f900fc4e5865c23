/** Makes the original and ours of an import. That reads whole repositories, so it is done once for many previews. */
import { refuseBrokenSettings, withhold } from '../checkout/withheld.ts';
import { deltasBetween } from '../diff/deltas.ts';
import { MudError } from '../errors.ts';
import { filesDiffering } from '../history/version-pair.ts';
import type { Conflict } from '../merge/conflict.ts';
import type { Disputed } from '../merge/conflicts/disputed.ts';
import { equalize as equalized } from '../merge/match/equalize.ts';
import { massDeletionIn } from '../merge/match/mass-deletion.ts';
import type { Withheld } from '../merge/report/merge-report.ts';
import { changedPaths, type FileChanges } from '../model/files/snapshot.ts';
import { differingKeys, sameObject } from '../model/object.ts';
import type { Repository } from '../model/repository.ts';
import type { Connection } from '../release/connections.ts';
import { type Stripped, withoutEnvironment } from './environment.ts';
import { type Rewritten, refuseNamesakes, rewrittenAs } from './match.ts';
import { RenameOffers } from './renames.ts';

/** The state that a copy started from. */
export type Base =
  | { kind: 'outside'; repository: Repository }
  /** A version or, with `kept`, the copy that the version imported. */
  | { kind: 'version'; repository: Repository; kept?: Rewritten | undefined; rival?: Rival | undefined };

/** The other state that the base's number may have meant: the version's kept copy, or with no files the version. */
interface Rival {
  files: FileChanges;
  version: number;
  /** What the version's copy is called. */
  name: string;
}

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
  /** The renames on offer. The sides have all of them that were not turned down. */
  renames: Conflict[];
  withheld: Withheld[];
  /** The values of which the original cannot say whether the copy has changed them. */
  disputed: Disputed[];
}

const UNCHANGED: Rewritten = { files: new Map(), ids: new Map() };

export function importSidesOf(copy: Repository, base: Base, head: Repository, options: SidesOptions): ImportSides {
  const { equalize, environment, separate } = options;
  const [ofBase, ofCopy] = [new RenameOffers('master', separate), new RenameOffers('copy', separate)];
  const start = base.kind === 'outside' ? head : base.repository;
  const given = base.kind === 'outside' ? rewrittenBase(base.repository, head, ofBase, options) : base.kept;
  const { files, ids: known } = given ?? UNCHANGED;
  const original = start.with(files);
  // Without a base, the copy's objects can only be matched with the master's own.
  const matched = equalize && original.snapshot.paths().length === 0 ? equalized(copy, head) : copy;
  const rewritten = rewrittenAs(original, matched, { name: 'copy', equalize, offers: ofCopy, known, head });
  const [ours, paths] = [original.with(rewritten.files), [...rewritten.files.keys()]];
  if (base.kind === 'version') refuseUnclearBase(base, ours, rewritten);
  if (!equalize) refuseNamesakes(original, ours, paths);
  if (!options.allowMassDelete) refuseMassDeletion(original, ours, paths);

  const stripped = (each: Stripped) => (environment ? withoutEnvironment(ours, original, environment, each) : each);
  const local = stripped(withhold(original, ours, paths, { whole: original, head }));
  const { shared, withheld } = options.withConnections ? stripped({ shared: ours, withheld: [] }) : local;
  refuseBrokenSettings(original, shared, withheld);
  // A kept copy has the master's connections, and not those that it came with.
  const settings = base.kind === 'version' && base.kept ? deltasBetween(local.shared, shared) : [];
  return {
    original: files,
    ours: {
      files: filesDiffering(original, shared, changedPaths(original.snapshot, shared.snapshot)),
      ids: rewritten.ids,
    },
    renames: [...ofBase.conflicts, ...ofCopy.conflicts],
    withheld,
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
  const rewritten = rewrittenAs(head, base, { name: 'base', equalize, offers });
  if (!environment) return rewritten;
  // A decision can bring back what only the original has.
  const { shared } = withoutEnvironment(head.with(rewritten.files), head, environment);
  return { ...rewritten, files: filesDiffering(head, shared, changedPaths(head.snapshot, shared.snapshot)) };
}

/**
 * Refuses a copy that shows any sign of having started from the base's rival. One with other ids than the master's was
 * not exported from the version, and one with the master's does not follow a kept copy that had others.
 */
function refuseUnclearBase({ repository, kept, rival }: Base & { kind: 'version' }, ours: Repository, own: Rewritten) {
  const hasOtherIds = (each?: Rewritten) => (each?.ids.size ?? 0) * 2 > ours.outlines().length;
  if (!rival || (kept && hasOtherIds(own))) return;
  const paths = [...(kept?.files ?? rival.files).keys()];
  const differences = deltasBetween(repository.with(kept?.files ?? new Map()), repository.with(rival.files), paths);
  if (!hasOtherIds(kept) && !differences.some(({ id, after }) => sameObject(after, ours.object(id)))) return;
  const { version, name } = rival;
  throw new MudError(
    'input/unclear-base',
    `Version ${version} imported a copy called ${name}. This one may have started from that copy, or from the version.`,
    `If it continues that copy, call it ${name}. If it was exported from the version, give it a name of its own.`,
    { version, name },
  );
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
