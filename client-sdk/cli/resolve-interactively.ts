import { MudError } from '../../merge-engine/basics.ts';
import type { Choice } from '../../merge-engine/index.ts';
import type { ServerConflict } from '../protocol/schemas/resources.ts';
import { commandHint } from '../text/command-hints.ts';
import { inOrderOfImportance } from '../text/conflict-groups.ts';
import { conflictText } from '../text/conflicts.ts';
import { labelsFor, type SideLabels, sideMeant } from '../text/side-labels.ts';
import type { ConflictStore } from './conflict-store.ts';
import { ask, say, warn } from './terminal.ts';

/** Asks about each conflict that is meant in turn, including those that the answers cause. Returns the ones still open. */
export async function resolveInteractively(
  store: ConflictStore,
  isMeant: (conflict: ServerConflict) => boolean,
): Promise<ServerConflict[]> {
  const skipped = new Set<string>();
  let open = (await store.list()).conflicts;
  for (let done = 0; ; ) {
    const waiting = inOrderOfImportance(open.filter((each) => isMeant(each) && !skipped.has(each.id)));
    const [conflict] = waiting;
    if (!conflict) return open;
    say(`\n${conflictText(conflict, store.sideLabels, done, done + waiting.length)}`);
    const choice = await askChoice(conflict, store.sideLabels);
    if (choice === 'quit') return open;
    try {
      if (choice === 'skip') skipped.add(conflict.id);
      else open = (await store.decide([{ id: conflict.id, fingerprint: conflict.fingerprint, choice }])).conflicts;
      done++;
    } catch (error) {
      if (!(error instanceof MudError) || (error.kind !== 'input' && error.kind !== 'forbidden')) throw error;
      warn(`${error.message} ${commandHint(error) ?? ''}`);
    }
  }
}

async function askChoice(conflict: ServerConflict, labels: SideLabels): Promise<Choice | 'skip' | 'quit'> {
  const [{ accepts }, { ours, theirs }] = [conflict, labelsFor(conflict, labels)];
  const own = accepts && (accepts === 'value' ? '[v] your own value  ' : '[r] rename yours  ');
  for (;;) {
    const answer = (await ask(`[1] ${ours.word}  [2] ${theirs.word}  ${own ?? ''}[s] skip  [q] quit: `))
      .trim()
      .toLowerCase();
    if (answer === '1' || answer === '2') return { take: answer === '1' ? 'ours' : 'theirs' };
    if (answer === 'v' && accepts === 'value') return { value: await ask('Value: ') };
    if (answer === 'r' && accepts === 'rename') return { rename: await ask('New name: ') };
    if (answer === 's' || answer === 'q') return answer === 's' ? 'skip' : 'quit';
    const take = sideMeant(answer, labels, conflict);
    if (take) return { take };
  }
}
