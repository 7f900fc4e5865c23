/** Daily work, and questions about the past, once the larger master has a long history too. */
import assert from 'node:assert/strict';
import { editFile } from '../edits.js';
import { printFigure } from '../tables.js';
import { medians, timed } from '../timing.js';
import { printDailyWork } from './daily.js';

const object = '"Sales"."Fact - Orders"';

export async function history({ rigs, versions: count }) {
  const both = await rigs.both();
  const [, large] = both;
  const checkout = await large.checkOut();
  for (let number = 0; number < count; number++) {
    editFile(checkout.folder, 'LogicalTable', 'Fact - Orders', (xml) => xml.replace(/ x="\d+"/, ` x="${number}"`));
    assert.ok((await checkout.publish({ message: `Move ${number}` })).version);
  }
  await printDailyWork(both, `, with ${count} more versions at 10×`);
  const questions = {
    History: () => large.call('listVersions'),
    "An object's history": () => large.call('listVersions', { object }),
    Blame: () => large.call('blame', { object }),
  };
  for (const [what, ask] of Object.entries(questions)) {
    const [time] = await medians(5, [() => timed(ask)]);
    printFigure(`Milliseconds of an answer, with ${count} versions (10×)`, what, time, 100);
  }
}
