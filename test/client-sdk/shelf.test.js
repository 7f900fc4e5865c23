import { expect, test } from 'vitest';
import { newShelf, shelve, shelved } from '../../client-sdk/folder/shelf.ts';

test('a shelf gives each file back under its number, and nothing for one that had no room', () => {
  const shelf = newShelf(5, 32);
  const texts = ['nine char', 'far too long for the rest', 'eight ch', 'last', 'x'];
  for (const [number, text] of texts.entries()) shelve(shelf, number, Buffer.from(text));
  const textAt = (number) => shelved(shelf, number) && Buffer.from(shelved(shelf, number)).toString();
  expect([-1, 0, 1, 2, 3, 4].map(textAt)).toEqual([undefined, 'nine char', undefined, 'eight ch', 'last', undefined]);
});
