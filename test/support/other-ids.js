import { hash } from 'node:crypto';
import { Repository } from '../../merge-engine/index.ts';

/** An object's id. That of a formula has the type code 01f4. */
const ID = /[\da-f]{8}-(?!01f4)([\da-f]{4})-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}/g;

/** A repository as a vendor rebuilds it. The same `build` gives an object the same id. */
export function withOtherIds(repository, build = 'rebuilt') {
  const renumbered = (text) =>
    text.replace(ID, (id, code) => {
      const hex = hash('sha1', build + id);
      return [hex.slice(0, 8), code, '0000', hex.slice(8, 12), hex.slice(12, 24)].join('-');
    });
  const files = repository.files().map(({ path, bytes }) => {
    return [renumbered(path), Buffer.from(renumbered(Buffer.from(bytes).toString('latin1')), 'latin1')];
  });
  return Repository.of(files);
}
