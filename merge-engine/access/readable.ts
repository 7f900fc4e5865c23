/** What one role or user can read of the presentation layer, and why. */
import { compareText, remembered, uniqueBy } from '../collections.ts';
import { SUBJECT_AREA } from '../format/presentation.ts';
import { ROLE, USER } from '../format/security.ts';
import { findObject } from '../model/find.ts';
import { readableText } from '../model/meaning/formula.ts';
import type { Model } from '../model/model.ts';
import { type ObjectRef, refTo } from '../model/names.ts';
import type { Outline } from '../model/outline.ts';
import type { Repository } from '../model/repository.ts';
import { principalRef } from './gain.ts';
import { EVERYONE, type Grant } from './grants.ts';
import { Policy, type Restriction } from './policy.ts';

/** A denial or a row filter. It may be set on a container or on the logical object, and for a role further up. */
interface ShownRestriction {
  on: ObjectRef;
  who: ObjectRef;
  /** The condition of a row filter. A denial has none. */
  filter?: string | undefined;
}

export interface Access {
  access: 'none' | 'read' | 'write';
  /** The denials if it cannot be read, and otherwise the row filters. */
  restrictions: ShownRestriction[];
}

interface ObjectAccess extends Access {
  object: ObjectRef;
  /** The id of the object that it is listed below. */
  parent?: string | undefined;
}

export interface Readable {
  who: ObjectRef;
  /** The roles whose permissions count too, nearest first. */
  roles: ObjectRef[];
  /** Each subject area, followed by all that is in it. */
  objects: ObjectAccess[];
}

/** What the named role or user can read. Without a name, what those can who have no permission of their own. */
export function readableBy(repository: Repository, typed: string | undefined): Readable {
  const who = typed === undefined ? EVERYONE : findObject(repository, typed, [ROLE, USER]).id;
  const policy = new Policy(repository);
  const accessOf = accessDescriber(policy);
  const roles = [...policy.distancesOf(who).keys()].filter((id) => id !== who && id !== EVERYONE);
  return {
    who: principalRef(who, repository),
    roles: roles.map((id) => refTo(id, repository)),
    objects: byName(repository.ofType(SUBJECT_AREA))
      .flatMap((area) => withContents(repository, area))
      .map(({ id, parent }) => ({ object: refTo(id, repository), parent, ...accessOf(who, id) })),
  };
}

/** Makes a function that says what a principal may do with an object, and why. */
export function accessDescriber(policy: Policy): (who: string, id: string) => Access {
  const described = new Map<Grant, ShownRestriction>();
  const restrictionsIn = (restrictions: Restriction[]) =>
    uniqueBy(
      restrictions
        .flatMap(({ grants }) => grants)
        .map((grant) => remembered(described, grant, () => restrictionOf(grant, policy.model))),
      ({ on, who, filter }) => `${on.id} ${who.id} ${filter}`,
    );
  return (who, id) => {
    const all = policy.restrictions(who, id);
    const to = (wanted: Restriction['right']) => all.filter(({ right }) => right === wanted);
    const access = to('read').length > 0 ? 'none' : to('write').length > 0 ? 'read' : 'write';
    return { access, restrictions: restrictionsIn(to(access === 'none' ? 'read' : 'rows')) };
  };
}

function byName(outlines: readonly Outline[]): Outline[] {
  return outlines.toSorted((one, other) => compareText(one.name, other.name));
}

function withContents(model: Model, outline: Outline): Outline[] {
  const topLevel = model.childrenOf(outline.id).filter(({ file }) => file !== undefined);
  return [
    outline,
    ...[...model.nestedIn(outline.id), ...byName(topLevel)].flatMap((each) => withContents(model, each)),
  ];
}

function restrictionOf({ on, to, filter }: Grant, model: Model): ShownRestriction {
  const condition = filter?.elements.map((formula) => readableText(formula, model).trim()).join(' ');
  return { on: refTo(on, model), who: principalRef(to, model), filter: condition };
}
