/** Prints figures as they come, and fails the run if one misses its target. */
import { medians } from './timing.js';

let heading;

/** Figures under the same heading make one table. */
function print(columns, what, cells, isMissed) {
  const line = (first, rest) => [first.padEnd(62), ...rest.map((cell) => cell.padStart(9))].join(' ').trimEnd();
  const [title, ...names] = columns;
  if (heading !== line(title, names)) {
    heading = line(title, names);
    console.log(`\n${heading}\n${'-'.repeat(heading.length)}`);
  }
  console.log(line(what, [...cells, isMissed ? 'MISSED' : '']));
  if (isMissed) process.exitCode = 1;
}

/** Without `most`, it has no target. */
export function printFigure(title, what, value, most) {
  print([title, 'Measured', 'At most'], what, [value.toFixed(0), most?.toFixed(0) ?? ''], value > most);
}

/** `columns` has the table's title, and the names of the two times. */
export function printRatio(columns, what, [usual, measured], most) {
  const ratio = measured / usual;
  const cells = [usual.toFixed(0), measured.toFixed(0), ratio.toFixed(2), String(most)];
  print([...columns, 'Ratio', 'At most'], what, cells, ratio > most);
}

/** Times the round that `roundFor` gives for each of the two rigs, and holds the larger one's to the smaller one's. */
export async function printGrowth(what, rigs, roundFor, count = 7) {
  const rounds = [];
  for (const rig of rigs) rounds.push(await roundFor(rig));
  printRatio(['Milliseconds, as the master grows', '1×', '10×'], what, await medians(count, rounds), 1.5);
}
