import { groupBy, remembered, unique } from '../collections.ts';
import { typeRule } from '../format/table.ts';
import type { Conflict } from '../merge/conflict.ts';
import type { Twins } from '../merge/match/twins.ts';
import { principalOf, privilegeContainersOf } from '../model/meaning/privilege-containers.ts';
import type { Model } from '../model/model.ts';
import type { ModelObject } from '../model/object.ts';
import type { Repository } from '../model/repository.ts';
import { retarget } from '../model/retarget.ts';
import { firstIdIn, joinTwins, type TwinIds } from './twins.ts';
import { type Holder, IMPORT, type Outcome, PRESENCE, type Write } from './writes.ts';

export interface RecordedWrite extends Write {
  version: number;
  origin: number;
}

/** A master's versions, as a pick, a revert or a branch merge reads them. */
export interface History {
  at(version: number): Repository;
  parentOf(version: number): number;
  /** Whether a version is `of` itself, or one of its ancestors. */
  isAncestor(version: number, of: number): boolean;
  /** Whether a version is on the first-parent chain of `of`. */
  isOnBranch(version: number, of: number): boolean;
  /** Whether a version is the revert of a pick. */
  undoesPick(version: number): boolean;
  /** The decisions of a pick or a merge. Those of any other version count as its author's edits. */
  decisionsIn(version: number): readonly Conflict[];
  /** The writes of all branches to the object with this id, or to the privilege containers with this purpose. */
  writesTo(holder: string): RecordedWrite[];
  /** The twins that any merge or pick has found. */
  twins(): Twins[];
}

/** How a branch came by a value: the version that first made it, and the one that put it there. */
export interface Source {
  origin: number;
  version: number;
}

/** The objects that a decision was about, or that either choice would take along. */
export function objectsAffectedBy({ object, involved, choices }: Conflict): string[] {
  const effects = [...choices.ours.effects, ...choices.theirs.effects];
  return [object, ...involved, ...effects.flatMap((each) => [each.object, ...(each.contents ?? [])])].map(
    ({ id }) => id,
  );
}

/** The purpose of a privilege container, or undefined for any other object. */
export function purposeOf(model: Model, id: string): string | undefined {
  const principal = typeRule(model.outline(id)?.type ?? '').isPrivilegeContainer ? principalOf(model, id) : undefined;
  return principal && privilegeContainersOf(model, principal).find((container) => container.id === id)?.purpose;
}

/** The role or user with whose id a purpose starts. */
export function principalIn(purpose: string): string {
  return purpose.split(',', 1)[0] ?? purpose;
}

/** The writes to one value on all branches, and what follows from them for any version. */
export class ValueHistory {
  readonly #history: History;
  /** The writes, newest first. */
  readonly #writes: readonly RecordedWrite[];

  constructor(history: History, writes: readonly RecordedWrite[]) {
    this.#history = history;
    this.#writes = writes;
  }

  /** Where the value that a version has comes from. */
  sourceAt(tip: number): Source {
    const write = this.#writes.find(
      ({ outcome, version }) =>
        (outcome === 'applied' || outcome === 'overruled') && this.#history.isOnBranch(version, tip),
    );
    if (!write) return { origin: IMPORT, version: IMPORT };
    return { origin: write.outcome === 'overruled' ? write.version : write.origin, version: write.version };
  }

  /** Whether a version's branch has ever changed the value. */
  wasApplied(tip: number): boolean {
    return this.#writes.some(({ outcome, version }) => outcome === 'applied' && this.#history.isOnBranch(version, tip));
  }

  /** Whether a version has had the write of `origin`, has one that was made on top of it, or has decided against it. */
  hasSeen(tip: number, origin: number): boolean {
    const { isAncestor } = this.#history;
    const tips = new Set([tip]);
    for (const each of tips) {
      if (isAncestor(origin, each)) return true;
      for (const write of this.#writes) {
        if (write.origin === write.version || !isAncestor(write.version, each)) continue;
        if (write.outcome === 'rejected' && write.origin === origin) return true;
        const isHad = write.outcome === 'applied' || write.outcome === 'alike';
        if (isHad && !isAncestor(write.origin, each)) tips.add(write.origin);
      }
    }
    return false;
  }

  /** Whether a write is one that a pick made only so that its other changes fit. */
  isAdaptation(origin: number): boolean {
    return this.#writes.some(({ outcome, version }) => outcome === 'adapted' && version === origin);
  }

  /** Whether a branch went back to a write that it had seen before, which is an edit of its own. */
  isRepeated({ origin, version }: Source): boolean {
    return origin !== version && this.hasSeen(this.#history.parentOf(version), origin);
  }

  /** The pick among a version's ancestors that left out the write of `origin` with this outcome. */
  pickLeavingOut(tip: number, origin: number, outcome: Outcome): number | undefined {
    const { isAncestor } = this.#history;
    // A branch merge has its origins for ancestors, and a pick has not.
    return this.#writes.find(
      (write) =>
        write.origin === origin &&
        write.outcome === outcome &&
        isAncestor(write.version, tip) &&
        !isAncestor(origin, write.version),
    )?.version;
  }

  /** The versions that first made a change to the value, newest first. */
  get origins(): number[] {
    const made = this.#writes.map(({ outcome, version, origin }) => (outcome === 'overruled' ? version : origin));
    return unique(made).sort((one, other) => other - one);
  }
}

/** Finds the history of an object's values, whichever ids the object and those that it lists have had. */
export class Provenance {
  readonly history: History;
  readonly #models: readonly Model[];
  readonly #ids = new Map<string, TwinIds>();
  readonly #current = new Map<string, string>();
  readonly #writes = new Map<string, Map<string, RecordedWrite[]>>();

  /** Identifies each object by the id that it has in the first of `models` to have it. */
  constructor(history: History, twins: readonly Twins[], models: readonly Model[]) {
    this.history = history;
    this.#models = models;
    for (const ids of joinTwins(twins, models)) {
      const current = firstIdIn(models, ids);
      for (const id of ids) {
        this.#ids.set(id, ids);
        this.#current.set(id, current ?? ids[0] ?? id);
      }
    }
  }

  currentId(id: string): string {
    return this.#current.get(id) ?? id;
  }

  /** The ids that the holder of an earlier write has now. */
  idsFor({ object, purpose }: Holder): string[] {
    if (purpose === undefined) return [this.currentId(object)];
    const principal = this.currentId(principalIn(purpose));
    const containers = this.#models.flatMap((model) => privilegeContainersOf(model, principal));
    return containers.flatMap(({ id }) => (this.#purposesOf(id).includes(purpose) ? id : []));
  }

  purposeOf(id: string): string | undefined {
    const model = this.#models.find((each) => each.outline(id));
    return model && purposeOf(model, id);
  }

  /** The history of one value of an object. */
  of(id: string, key: string): ValueHistory {
    const byKey = this.#writesTo(id);
    // A privilege container comes with its first entry and goes with its last, which says nothing of any other.
    const presenceWrites = key === PRESENCE || this.purposeOf(id) ? [] : (byKey.get(PRESENCE) ?? []);
    // To keep an object against a deletion writes none of its values.
    const writes = [...(byKey.get(key) ?? []), ...presenceWrites.filter(({ outcome }) => outcome !== 'overruled')].sort(
      (one, other) => other.version - one.version,
    );
    return new ValueHistory(this.history, writes);
  }

  /** The keys of an object's values that any version has written. */
  keysOf(id: string): string[] {
    return [...this.#writesTo(id).keys()].filter((key) => key !== PRESENCE);
  }

  /** An object as a version had it, with the current ids. */
  objectAt(version: number, id: string): ModelObject | undefined {
    const repository = this.history.at(version);
    const purposes = this.#purposesOf(id);
    const containers = purposes
      .flatMap((purpose) => privilegeContainersOf(repository, principalIn(purpose)))
      .flatMap((container) => (purposes.includes(container.purpose) ? container.id : []));
    const object = repository.object(firstIdIn([repository], [...containers, ...this.#idsOf(id)]) ?? '');
    return object && { ...retarget(object, this.#current), id };
  }

  #idsOf(id: string): TwinIds {
    return this.#ids.get(id) ?? [id];
  }

  #purposesOf(id: string): string[] {
    const purpose = this.purposeOf(id);
    if (purpose === undefined) return [];
    const principal = principalIn(purpose);
    return this.#idsOf(principal).map((each) => each + purpose.slice(principal.length));
  }

  #writesTo(id: string): Map<string, RecordedWrite[]> {
    return remembered(this.#writes, id, () => {
      const writes = [...this.#idsOf(id), ...this.#purposesOf(id)].flatMap((holder) => this.history.writesTo(holder));
      return groupBy(writes, ({ key }) => key.replace(/(?<=:).*/s, (member) => this.currentId(member)));
    });
  }
}
