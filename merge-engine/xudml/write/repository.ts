import { compareText } from '../../collections.ts';
import type { Repository } from '../../model/repository.ts';
import { FieldWriter } from './fields.ts';
import { declarations, fileOf, mappingsIn } from './statements.ts';

export function toXudml(repository: Repository): Uint8Array {
  const writer = new FieldWriter(repository, 'repository');
  const objects = repository.files().flatMap((file) => [...file.objects.values()]);
  const mappings = objects
    .toSorted((one, other) => compareText(one.id, other.id))
    .flatMap((object) => mappingsIn(writer, object, [...object.facts.keys()]));
  return fileOf({ DECLARE: [...declarations(repository, writer, objects, true), ...mappings] });
}
