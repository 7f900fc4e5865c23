/** Keeps stored passwords from developers who were not granted them. A subset includes its databases' pools. */

import { PASSWORD_TYPES } from '../connections/passwords.ts';
import { holdsSecret } from '../diff/describe.ts';
import { MudError } from '../errors.ts';
import { objectInWords, refTo } from '../model/names.ts';
import { factsIn } from '../model/object.ts';
import type { Repository } from '../model/repository.ts';
import { type CheckoutMergeInput, type Scope, subsetFor } from './input.ts';

/** Refuses a developer's next subset if it has a password of the master's that none of their projects has. */
export function refuseUngrantedPasswords(work: CheckoutMergeInput, master: Repository, next: Scope | undefined): void {
  const { scope, handedOut, head, granted = [], containers } = work;
  if (!scope || !next || work.isAdministrator) return;
  // A container that has left the projects vouches for nothing any more.
  const held = { ...scope, containers: next.containers };
  const [had, has] = [subsetFor(handedOut, held), subsetFor(master, next)];
  const isGranted = (id: string) =>
    subsetFor(head, held).has(id) || subsetFor(head, { projects: granted, pinned: containers?.granted ?? [] }).has(id);
  const leak =
    has === had ? undefined : [...has.keys()].find((id) => !had.has(id) && hasPassword(head, id) && !isGranted(id));
  if (leak === undefined) return;
  const pool = refTo(leak, head);
  throw new MudError(
    'forbidden/password-not-granted',
    `That would bring ${objectInWords(pool)} into your checkout. It has a stored password, and is in none of your projects.`,
    'Ask an administrator to grant you a project that uses it, or to add it to yours.',
    { id: pool.id, name: pool.name },
  );
}

function hasPassword(master: Repository, id: string): boolean {
  return (
    PASSWORD_TYPES.includes(master.outline(id)?.type ?? '') &&
    factsIn(master.object(id)).some((fact) => fact.meaning && holdsSecret(fact, master, id))
  );
}
