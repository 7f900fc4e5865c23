import { setTimeout } from 'node:timers/promises';

/** The milliseconds that some work takes. `check` gets its result, once the clock has stopped. */
export async function timed(work, check = () => {}) {
  const started = performance.now();
  const result = await work();
  const time = performance.now() - started;
  await check(result);
  return time;
}

/** The median time of each round. They take turns, so that a slow spell of the machine falls on all alike. */
export async function medians(count, rounds) {
  const times = rounds.map(() => []);
  for (let turn = 0; turn < count; turn++)
    for (const [place, round] of rounds.entries()) times[place].push(await round());
  return times.map((each) => each.sort((one, other) => one - other)[Math.floor(count / 2)]);
}

/** The longest that each request took, when it was repeated for as long as the work went on. */
export async function slowestDuring(work, requests, pause = 20) {
  let isOver = false;
  const slowestOf = async (request) => {
    let slowest = 0;
    for (; !isOver; await setTimeout(pause)) slowest = Math.max(slowest, await timed(request));
    return slowest;
  };
  const [, ...times] = await Promise.all([work().finally(() => (isOver = true)), ...requests.map(slowestOf)]);
  return times;
}
