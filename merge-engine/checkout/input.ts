import { isDefined, remembered, unique } from '../collections.ts';
import { type Delta, deltasBetween } from '../diff/deltas.ts';
import type { Decision } from '../merge/conflict.ts';
import type { ObjectRef } from '../model/names.ts';
import type { Repository } from '../model/repository.ts';
import { closureOf, type Subset } from '../subset/closure.ts';
import { viewOf } from '../subset/view.ts';
import { hasLocalSettings, type Withholding, withhold } from './withheld.ts';

/** What a checkout holds of any version: these projects' subset and the pinned objects. */
export interface Scope {
  projects: readonly string[];
  /** The business models and databases that the projects held besides their members, when it was last updated. */
  containers?: readonly string[] | undefined;
  /** What was created in the checkout or included in it. */
  pinned: readonly string[];
  /** The objects that only local edits still need. They stay as long as those are unpublished. */
  edited?: readonly string[];
}

/** By path, what a file held before a change and after it. Null where there is none. */
export type EditedFiles = ReadonlyMap<string, { before: Uint8Array | null; after: Uint8Array | null }>;

/** A checkout's edits, and the master that they are to meet. */
export interface CheckoutMergeInput {
  /** The version that the checkout's original was cut from. */
  whole: Repository;
  /** The last version that the checkout was handed, which is usually `whole`. */
  handedOut: Repository;
  head: Repository;
  /** The last version that had an object which the master has deleted. */
  lastWith(id: string): Repository | undefined;
  /** The last version that had a deleted object with this object's name. */
  lastNamed?: ((object: ObjectRef) => Repository | undefined) | undefined;
  /** What the checkout holds, or undefined if it holds everything. */
  scope: Scope | undefined;
  /** Each edited file as the developer found it and as they left it. */
  edits: EditedFiles;
  /** What recent updates did to the edited files, oldest first, as the client reports it. */
  updates?: readonly EditedFiles[] | undefined;
  isAdministrator: boolean;
  /** The projects that the developer may check out, besides those of the scope. */
  granted?: readonly string[] | undefined;
  /** The containers that those projects hold now, and those of the scope's own projects. */
  containers?: Record<'granted' | 'own', readonly string[]> | undefined;
  withConnections: boolean;
  decisions: readonly Decision[];
}

export interface ParsedEdits extends Omit<Withholding, 'shared'> {
  original: Repository;
  ours: Repository;
  deltas: Delta[];
}

const subsets = new WeakMap<object, Map<string, Subset>>();
const MOST_SCOPES = 8;

/** A scope's subset, cached by the master's structure, which seldom changes. A removed project adds nothing. */
export function subsetFor(master: Repository, scope: Scope): Subset {
  const [projects, pinned] = [scope.projects, [...(scope.containers ?? []), ...scope.pinned, ...(scope.edited ?? [])]];
  const known = remembered(subsets, master.structure, () => new Map<string, Subset>());
  if (known.size > MOST_SCOPES) known.clear();
  return remembered(known, `${projects} ${pinned}`, () =>
    closureOf(master, { projects: projects.map((id) => master.outline(id)).filter(isDefined), pinned }),
  );
}

/** A checkout's scope as its projects are now, with more objects. */
export function nextScope(
  { containers }: Pick<CheckoutMergeInput, 'containers'>,
  scope: Scope,
  added: string[],
): Scope {
  const own = containers?.own.length ? { containers: containers.own } : {};
  return { projects: scope.projects, ...own, pinned: unique([...scope.pinned, ...added]) };
}

export function viewFor(master: Repository, scope: Scope | undefined): Repository {
  return scope ? viewOf(master, subsetFor(master, scope)) : master;
}

/** A checkout's original and its folder, and the paths in which they differ. */
export function sidesOf({ whole, scope, edits }: Pick<CheckoutMergeInput, 'whole' | 'scope' | 'edits'>) {
  const side = (which: 'before' | 'after') => new Map([...edits].map(([path, edit]) => [path, edit[which]]));
  const from = viewFor(whole, scope).with(side('before'));
  return { from, to: from.with(side('after')), paths: [...edits.keys()] };
}

export function parseEdits(work: CheckoutMergeInput): ParsedEdits {
  const { whole, head, withConnections } = work;
  const { from: original, to: edited, paths } = sidesOf(work);
  const all = deltasBetween(original, edited, paths);
  const { shared: ours, withheld, reapply } = withhold(original, edited, withConnections ? [] : paths, { whole, head });
  const deltas = all.some(({ after }) => hasLocalSettings(after?.type)) ? deltasBetween(original, ours, paths) : all;
  return { original, ours, deltas, withheld, reapply };
}
