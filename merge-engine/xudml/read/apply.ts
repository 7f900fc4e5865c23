/** Reads XUDML into the model. A whole repository is read as a patch on an empty one. */
import { checkEdits, type Finding } from '../../check/check.ts';
import { type Change, describeDeltas } from '../../diff/changes.ts';
import { deltasOf } from '../../diff/deltas.ts';
import { refreshMappingCopies } from '../../edit/mapping-copies.ts';
import { keepOwnNames } from '../../edit/rename.ts';
import { MudError } from '../../errors.ts';
import { typeLabel } from '../../format/table.ts';
import { Draft } from '../../model/draft.ts';
import type { FileChanges } from '../../model/files/snapshot.ts';
import { sameObject } from '../../model/object.ts';
import { Repository } from '../../model/repository.ts';
import { save, saveAsGiven } from '../../save/save.ts';
import { poolWarnings } from '../pools.ts';
import { declareObjects } from './declare.ts';
import { applyDeletions } from './delete.ts';
import { FieldReader } from './fields.ts';
import { declareMappings } from './mappings.ts';
import { setPermissions } from './permissions.ts';
import { applyRelations } from './relations.ts';
import { Resolver } from './resolver.ts';
import { Source } from './source.ts';

export interface PatchPlan {
  files: FileChanges;
  changes: Change[];
  /** The consistency problems that the patch brings, and warnings if it changes where queries go. */
  findings: Finding[];
}

/** The rules whose findings refuse a patch, as the repository could not be opened. Others can be mended later. */
const FATAL_RULES = ['dangling-reference', 'duplicate', 'circle'];

/** Converts a XUDML file to a repository. `name` is what messages call the file. */
export function fromXudml(bytes: Uint8Array, name: string): Repository {
  const hint = 'Mend the file. If it is a patch, apply it to its repository.';
  return Repository.of(saveAsGiven(readIntoDraft(Repository.of([]), new Source(bytes, name, 'repository'), hint)));
}

/** Works out what a patch does to a repository. If any parts of it cannot be done, it throws, and names them all. */
export function planPatch(base: Repository, bytes: Uint8Array, name: string): PatchPlan {
  const hint =
    'Nothing was changed. Mend the patch, or apply it to the repository that it was made for. In a checkout, first include the physical table or variable that it needs.';
  const all = readIntoDraft(base, new Source(bytes, name, 'patch'), hint);
  const draft = new Draft(base);
  for (const id of all.touched) {
    const object = all.object(id);
    if (!object) draft.remove(id);
    else if (!sameObject(base.object(id), object)) draft.put(object);
  }
  keepOwnNames(draft);
  refreshMappingCopies(draft);
  const findings = checkEdits(base, draft, draft.touched);
  const fatal = findings.filter(({ rule }) => FATAL_RULES.includes(rule));
  if (fatal.length > 0) {
    const messages = fatal.map(({ object, message }) => `\n  ${typeLabel(object.type)} ${object.name}: ${message}`);
    throw new MudError(
      'input/unsound-patch',
      `${name} would break the repository:${messages.join('')}`,
      'Nothing was changed. Mend the patch.',
      { path: name },
    );
  }
  const deltas = deltasOf(draft.touched, base, draft);
  const warnings = poolWarnings(deltas, base, draft).map(
    (warning): Finding => ({
      rule: 'connection-change',
      severity: 'warning',
      mend: 'If that is not meant, take it out of the patch.',
      ...warning,
    }),
  );
  return { files: save(draft), changes: describeDeltas(deltas, base, draft), findings: [...warnings, ...findings] };
}

function readIntoDraft(base: Repository, source: Source, hint: string): Draft<Repository> {
  const resolver = new Resolver(source, base);
  const draft = new Draft(base);
  const context = { source, resolver, draft, fields: new FieldReader(source, resolver, base) };
  const declared = declareObjects(context);
  const mapped = declareMappings(context);
  applyDeletions(context, declared, mapped);
  applyRelations(context, declared);
  setPermissions(context);
  source.assertAccepted(hint);
  return draft;
}
