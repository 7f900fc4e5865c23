import { groupBy, remembered } from '../collections.ts';
import { DIMENSION, LOGICAL_TABLE } from '../format/logical.ts';
import { PROJECT } from '../format/others.ts';
import { PHYSICAL_JOIN, TABLES } from '../format/physical.ts';
import { propertyLabel, propertyRule, typeRule } from '../format/table.ts';
import { endsOf } from '../model/meaning/claims.ts';
import { joinsAt, logicalJoinsOf } from '../model/meaning/joins.ts';
import { privilegeContainersOf } from '../model/meaning/privilege-containers.ts';
import { type Resolve, resolverFor, variablesNeeded } from '../model/meaning/variables.ts';
import { type ModelStructure, rootOf } from '../model/model.ts';
import { type Structure, targetsOf } from '../model/outline.ts';
import { presentationObjectsFor } from './presentation.ts';

/** The projects and objects that a subset is made for. */
interface Selection {
  /** Project objects, which need not be in the model. */
  projects: readonly Structure[];
  /** The ids of further objects: those that a developer created or included. */
  pinned?: readonly string[];
}

/** Why an object is in a subset, and which other brought it in. A project's own members have no `from`. */
interface Reason {
  how: string;
  from?: string | undefined;
}

/** The objects of a subset, each with the first reason that was found for it. */
export type Subset = ReadonlyMap<string, Reason>;

/** The subset of all that a selection needs. It reads only the outlines of the files that it reaches. */
export function closureOf(model: ModelStructure, selection: Selection): Subset {
  return new Closure(model).of(selection);
}

/** The rules of subsets. A new way to bring an object in needs its reverse in `holding.ts`, which a test compares. */
class Closure {
  readonly #model: ModelStructure;
  readonly #resolve: Resolve;
  readonly #reasons = new Map<string, Reason>();
  readonly #queue: Structure[] = [];
  readonly #waiting = new Map<string, (() => void)[]>();
  readonly #dimensions = new Map<string, Map<string, { dimension: string }[]>>();

  constructor(model: ModelStructure) {
    this.#model = model;
    this.#resolve = resolverFor(model);
  }

  of({ projects, pinned = [] }: Selection): Subset {
    for (const project of projects) {
      for (const { property, targets } of project.links.filter((link) => !link.property.startsWith('RefExcluded'))) {
        for (const id of targets)
          this.#addListed(id, `one of the ${propertyLabel(PROJECT, property)} of the project "${project.name}"`);
      }
    }
    for (const id of pinned) this.#addListed(id, 'created in this checkout, or included in it');
    for (let done = 0; done < this.#queue.length; ) {
      for (; done < this.#queue.length; done++) this.#follow(this.#queue[done] as Structure);
      for (const project of projects) {
        for (const { id, from } of presentationObjectsFor(this.#model, project, (other) => this.#reasons.has(other)))
          this.#add(id, 'shown in', from);
      }
    }
    return this.#reasons;
  }

  #add(id: string | undefined, how: string, from?: string): void {
    const outline = id === undefined || this.#reasons.has(id) ? undefined : this.#model.outline(id);
    if (!outline || outline.type === PROJECT) return;
    this.#reasons.set(outline.id, { how, from });
    this.#queue.push(outline);
    for (const act of this.#waiting.get(outline.id) ?? []) act();
  }

  /** Runs `act` once an object is in the subset, which may be never. */
  #when(id: string | undefined, act: () => void): void {
    if (id === undefined) return;
    if (this.#reasons.has(id)) act();
    else remembered(this.#waiting, id, (): (() => void)[] => []).push(act);
  }

  /** Adds a listed object. A listed role or user brings its privileges, unlike one that is only referred to. */
  #addListed(id: string, how: string): void {
    this.#add(id, how);
    if (typeRule(this.#model.outline(id)?.type ?? '').layer !== 'security') return;
    for (const { id: privilegeContainer, within } of privilegeContainersOf(this.#model, id)) {
      if (within.length === 0) this.#add(privilegeContainer, 'the privileges of', id);
      else this.#addPermissions(privilegeContainer);
    }
  }

  /** Adds a list of permissions as soon as one of the objects that it is about is in the subset. */
  #addPermissions(id: string): void {
    const { type = '', links = [] } = this.#model.outline(id) ?? {};
    const permissions = links.filter(({ property }) => propertyRule(type, property).access === 'permission');
    for (const target of permissions.flatMap(({ targets }) => targets))
      this.#when(target, () => this.#add(id, 'a permission on', target));
  }

  #follow(outline: Structure): void {
    const { id, type, parent } = outline;
    const { extent } = typeRule(type);
    this.#add(parent, 'the container of', id);
    for (const { property, targets, mentions } of outline.links) {
      const { weak, essential, merge } = propertyRule(type, property);
      const bring = () => {
        for (const target of mentions ? [...targets, ...variablesNeeded(mentions, this.#resolve)] : targets)
          if (!this.#reasons.has(target)) this.#add(target, `in the ${propertyLabel(type, property)} of`, id);
      };
      if (weak && !essential) this.#when(targets[0], bring);
      else if (merge !== 'copy') bring();
    }
    if (extent !== 'in-part') {
      for (const part of extent === 'with-children' ? this.#model.childrenOf(id) : this.#model.nestedIn(id))
        this.#addPart(part);
    }
    if (type === LOGICAL_TABLE) this.#followLogicalTable(outline);
    if (TABLES.includes(type)) for (const join of joinsAt(this.#model, id, PHYSICAL_JOIN)) this.#addJoin(join);
  }

  /** Adds a child with its parent. A foreign key waits for the table that it leads to. */
  #addPart({ id, type, parent, links }: Structure): void {
    const condition = links.find(
      ({ property }) => propertyRule(type, property).weak && propertyRule(type, property).essential,
    );
    this.#when(condition ? condition.targets[0] : parent, () => this.#add(id, 'a part of', parent));
  }

  #addJoin(join: Structure): void {
    const [one, other] = endsOf(join, this.#model);
    this.#when(one, () => this.#when(other, () => this.#add(join.id, 'a join of', one)));
  }

  #followLogicalTable({ id, parent = '' }: Structure): void {
    for (const { join, other, otherIsMany } of logicalJoinsOf(this.#model, id)) {
      if (!otherIsMany) this.#add(other, 'on the one side of a join with', id);
      this.#addJoin(join);
    }
    const byTable = remembered(this.#dimensions, parent, () =>
      groupBy(keyedTables(this.#model, parent), ({ table }) => table),
    );
    for (const { dimension } of byTable.get(id) ?? []) this.#add(dimension, 'a dimension with a level key on', id);
  }
}

/** The tables on which each dimension of a business model has level keys. */
function keyedTables(model: ModelStructure, businessModel: string): { dimension: string; table: string }[] {
  return model.childrenOf(businessModel, DIMENSION).flatMap(({ id: dimension }) => {
    const keys = model.nestedIn(dimension).flatMap((level) => model.nestedIn(level.id));
    return keys
      .flatMap((key) => targetsOf(key, 'RefColumns'))
      .map((column) => ({ dimension, table: rootOf(model, column)?.id ?? '' }));
  });
}
