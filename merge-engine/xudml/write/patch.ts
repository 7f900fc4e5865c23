/** Writes the XUDML patch that leads from one repository to another. */

import type { Warning } from '../../check/check.ts';
import { compareText, groupBy, isDefined } from '../../collections.ts';
import { isPasswordValue } from '../../connections/passwords.ts';
import { givesValue, VARIABLE } from '../../connections/variables.ts';
import { changedFacts, type Delta, deltasBetween } from '../../diff/deltas.ts';
import { describeProperty, holdsSecret } from '../../diff/describe.ts';
import { MudError } from '../../errors.ts';
import { MAPPING } from '../../format/logical.ts';
import { mdsidOf, NO_ID } from '../../format/references.ts';
import { propertyRule } from '../../format/table.ts';
import type { Fact } from '../../model/fact.ts';
import type { Model } from '../../model/model.ts';
import { type ObjectRef, objectInWords, refTo } from '../../model/names.ts';
import { differingKeys, factsIn, type ModelObject, reorderedProperties, withText } from '../../model/object.ts';
import { type Outline, outlineOf } from '../../model/outline.ts';
import type { Repository } from '../../model/repository.ts';
import { element, type XmlElement } from '../../xml/element.ts';
import { poolWarnings } from '../pools.ts';
import { isDeclaredByTarget, listsOrderOf, rankOf } from '../table/shapes.ts';
import { amendmentFor, deletionFor, isAmended } from './amendments.ts';
import { FieldWriter } from './fields.ts';
import type { ReferenceWriter } from './references.ts';
import { declarations, fileOf } from './repository.ts';

export interface Patch {
  xudml: string;
  /** The objects whose new or changed passwords the patch leaves out. */
  withoutPasswords: ObjectRef[];
  /** Warnings of what the patch does that its author may not expect. */
  warnings?: Warning[] | undefined;
}

interface PatchOptions {
  withPasswords?: boolean | undefined;
  paths?: string[] | undefined;
  /** The variables and init blocks that hold passwords in some other version. */
  passwordHolders?: readonly string[] | undefined;
  /** Whether the two repositories are subsets, while the patch is for the whole. */
  isSubset?: boolean | undefined;
}

export function patchBetween(before: Repository, after: Repository, options: PatchOptions = {}): Patch {
  const { withPasswords = false, isSubset = false, paths, passwordHolders = [] } = options;
  const isPassword = (id: string, fact: Fact) =>
    !withPasswords &&
    (passwordHolders.includes(id) ? givesValue(fact.type, fact.property) : isPasswordValue(fact, [before, after], id));
  const all = deltasBetween(before, after, paths);
  // A variable whose password alone has changed is left out, as a pool's own password is.
  const leftOut = all.filter(
    (delta) =>
      delta.before && delta.after?.type === VARIABLE && changedFacts(delta).every((fact) => isPassword(delta.id, fact)),
  );
  const deltas = all.filter((delta) => !leftOut.includes(delta));
  const numbers = new Map<string, number>();
  const old = new FieldWriter(before, 'patch', withPasswords, numbers);
  const writer = new FieldWriter(after, 'patch', withPasswords, numbers);
  const sides = { before, after, writers: { before: old, after: writer }, isSubset };
  const ids = new Set(deltas.flatMap((delta) => idsToDeclare(delta, after, withPasswords)));
  const objects = [...ids]
    .map((id) => after.object(id))
    .filter(isDefined)
    .map((object) => withClearedSecrets(object, before.object(object.id)))
    .sort((one, other) => rankOf(one) - rankOf(other) || compareText(one.id, other.id));
  if (!withPasswords) for (const object of objects) refuseEmbeddedSecrets(object, after, isPassword);
  const declared = objects.filter((object) => !isAmended(object, sides));
  const amendments = objects.flatMap((object) => {
    const was = before.object(object.id);
    return was && isAmended(object, sides) ? amendmentFor(was, object, sides) : [];
  });
  const mappings = deltas.flatMap(({ before: was, after: now }) =>
    now ? writer.mappings(now, differingKeys(was, now)) : [],
  );
  const unmapped = deltas.flatMap(({ before: was, after: now }) => {
    if (!was || !now) return [];
    const removed = differingKeys(was, now).filter((key) => !now.facts.has(key));
    return old.mappings(was, removed, { withFormula: false });
  });
  // What is nested goes with its owner.
  const deletions = deltas
    .flatMap(({ before: was, after: now }) =>
      was && !now ? { outline: outlineOf(was), ...deletionFor(was, sides) } : [],
    )
    .filter(({ outline: { file, parent = '' } }) => file !== undefined || after.outline(parent));
  const gone = deletions.flatMap(({ outline, isWritten }) => (isWritten ? outline : []));
  const hasNewSecret = ({ before: was, after: now }: Delta) =>
    now && differingKeys(was, now).some((key) => propertyRule(now.type, key).secret);
  return {
    xudml: new TextDecoder().decode(
      fileOf({
        FINEGRAINED: amendments.flatMap(({ node }) => node ?? []),
        DECLARE: [...declarations(after, writer, declared), ...mappings],
        DELETE: [...unmapped, ...deleteStatements(old.references, gone)],
      }),
    ),
    withoutPasswords: withPasswords
      ? []
      : [...deltas.filter(hasNewSecret), ...leftOut].map(({ id }) => refTo(id, after)),
    warnings: [
      ...poolWarnings(deltas, before, after),
      ...[...amendments, ...deletions].flatMap((each) => each.warnings),
    ],
  };
}

/** The statements that delete objects. One without an id gets its comment, as its name may be ambiguous. */
function deleteStatements(writer: ReferenceWriter, gone: Outline[]): XmlElement[] {
  const inOrder = gone.toSorted((one, other) => rankOf(other) - rankOf(one));
  const hasId = ({ id }: Outline) => mdsidOf(id) !== NO_ID;
  const references = inOrder.filter(hasId).map((outline) => writer.to(outline));
  return [
    ...inOrder.filter((outline) => !hasId(outline)).map((outline) => writer.bare(outline)),
    ...(references.length > 0 ? [element('DeleteObjects', {}, references)] : []),
  ];
}

/** The ids of the objects to declare for a change: mostly the changed one, but XUDML keeps some facts elsewhere. */
function idsToDeclare({ id, before, after }: Delta, model: Model, withPasswords: boolean): string[] {
  if (!after) return [];
  const { type } = after;
  const keys = differingKeys(before, after);
  const facts = keys.flatMap((key) => [before?.facts.get(key), after.facts.get(key)]).filter(isDefined);
  const reordered = before ? reorderedProperties(before, after) : [];
  const isOwn = (property: string) => {
    const { merge, secret } = propertyRule(type, property);
    if (merge === 'children') return listsOrderOf(type, property);
    return property !== MAPPING && !isDeclaredByTarget(type, property) && (withPasswords || !secret);
  };
  const farEnds = facts.filter(({ property }) => isDeclaredByTarget(type, property)).flatMap(({ targets }) => targets);
  const displaced = [...groupBy(model.nestedIn(id), (child) => child.type)].flatMap(([tag, children]) => {
    const isKept = children.map((child) => before?.facts.has(`${tag}:${child.id}`) === true);
    const isAppendedTo = !reordered.includes(tag) && !isKept.some((kept, place) => kept && isKept[place - 1] === false);
    return listsOrderOf(type, tag) || isAppendedTo ? [] : children.map((child) => child.id);
  });
  return [
    ...(!before || [...facts.map(({ property }) => property), ...reordered].some(isOwn) ? [id] : []),
    ...farEnds,
    ...displaced,
  ];
}

/** Throws for a password inside a longer value. Leaving it out or masking it would damage the patch's target. */
function refuseEmbeddedSecrets(
  { id, facts }: ModelObject,
  model: Model,
  isPassword: (id: string, fact: Fact) => boolean,
): void {
  const fact = [...facts.values()].find(
    (each) => !each.rule.secret && each.meaning && (isPassword(id, each) || holdsSecret(each, model, id)),
  );
  if (!fact) return;
  throw new MudError(
    'input/password-in-patch',
    `The patch would declare ${objectInWords(refTo(id, model))}, which seems to have a password in its ${describeProperty(fact, model).label}.`,
    'Ask for the patch with passwords. On a server, an administrator must.',
    { id },
  );
}

/** The object with each removed password declared as empty, since one that is merely left out would stay. */
function withClearedSecrets(object: ModelObject, was: ModelObject | undefined): ModelObject {
  const cleared = factsIn(was).filter(({ rule, key, meaning }) => rule.secret && meaning && !object.facts.has(key));
  return cleared.reduce((each, { property }) => withText(each, property, ''), object);
}
