import { MAIN, type Output } from '../../../client-sdk/index.ts';
import { MudError, remembered } from '../../../merge-engine/basics.ts';
import type { RefKind } from '../../storage/git/refs.ts';
import { type NamedRef, refuseBadName, refuseTakenName } from '../../storage/ref-names.ts';

/** The longest part of a name that is kept when it is changed, in characters. Each may take three bytes. */
const MOST_KEPT = 28;

/** The names that another repository's branches and tags get in a new master. One that it cannot have is changed. */
export class RefNames {
  readonly renamed: NonNullable<Output<'addMaster'>['renamed']> = [];
  readonly #taken: NamedRef[] = [{ kind: 'branch', name: MAIN, version: 1 }];
  readonly #names = new Map<string, string>();

  /** `refs` have the first choice of names. */
  constructor(refs: readonly NamedRef[]) {
    for (const { kind, name, version } of refs) this.of(kind, name, version);
  }

  of(kind: RefKind, given: string, version = 1): string {
    return remembered(this.#names, `${kind} ${given}`, () => {
      const cause = this.#faultOf(kind, given.normalize('NFC'));
      const plain = `${kind}-${given.replace(/[^\p{L}\p{N}]+/gu, '-').slice(0, MOST_KEPT)}`.replace(
        /[^\p{L}\p{N}-]/gu,
        '',
      );
      let name = (cause ? plain : given).normalize('NFC');
      for (let count = 2; this.#faultOf(kind, name); count++) name = `${plain}-${count}`;
      if (cause) this.renamed.push({ kind, from: given, to: name, cause });
      this.#taken.push({ kind, name, version });
      return name;
    });
  }

  #faultOf(kind: RefKind, name: string): string | undefined {
    try {
      refuseBadName(kind, name);
      refuseTakenName(kind, name, this.#taken);
      return undefined;
    } catch (error) {
      if (error instanceof MudError) return error.message;
      throw error;
    }
  }
}
