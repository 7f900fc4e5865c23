/** The results of `work` for each item, in order. Up to `most` further ones are under way while one is taken. */
export async function* ahead<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  most: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const running: Promise<Result>[] = [];
  for await (const item of items) {
    const result = work(item);
    // It is awaited in its turn, and may fail before that.
    result.catch(() => {});
    // Half at a time, so that what starts together can travel together.
    if (running.push(result) > most) yield* running.splice(0, Math.ceil(most / 2));
  }
  yield* running;
}

export async function allOf<Result>(results: AsyncIterable<Result>): Promise<Result[]> {
  const all: Result[] = [];
  for await (const result of results) all.push(result);
  return all;
}
