import { pairingOf } from '../../model/meaning/pairs.ts';
import { refTo } from '../../model/names.ts';
import { targetsOf } from '../../model/outline.ts';
import type { Declared, ReadContext } from './declare.ts';
import { described } from './source.ts';

/**
 * An init block's variables take its query's columns by position. One that leaves the list would hand its column to the
 * next, so a patch that does not declare the block is refused.
 */
export function checkPositions({ source, directory, draft }: ReadContext, declared: Declared[]): void {
  const stated = new Set(declared.filter(({ verb }) => verb === 'declare').map(({ id }) => id));
  for (const id of draft.touched) {
    const now = draft.outline(id);
    const pairing = pairingOf(draft, id);
    const property = pairing?.by === 'position' && !pairing.of ? pairing.list : undefined;
    if (!property || stated.has(id)) continue;
    const [before, after] = [targetsOf(draft.start.outline(id), property), targetsOf(now, property)];
    const lastKept = before.findLastIndex((entry) => after.includes(entry));
    const left = before.filter((entry, place) => place < lastKept && !after.includes(entry));
    for (const declaration of left.length > 0 ? source.objects : []) {
      if (!left.includes(directory.identify(declaration)?.id ?? '')) continue;
      source.refuse(
        declaration.node,
        `${described(declaration.node)} would leave ${refTo(id, draft).name}, and the variables after it would get other columns. Declare the init block too.`,
      );
    }
  }
}
