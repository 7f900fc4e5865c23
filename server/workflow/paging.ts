import { PAGE_SIZE } from '../../client-sdk/index.ts';

/** One page of a list, counted from 1. It asks for one item too many, to know whether there are more. */
export function pageOf<T>(
  list: (limit: number, offset: number) => T[],
  page = 1,
  size = PAGE_SIZE,
): { items: T[]; more: boolean } {
  const found = list(size + 1, (page - 1) * size);
  return { items: found.slice(0, size), more: found.length > size };
}
