import type { Input } from './operations/table.ts';

/**
 * What a copy is called unless the request says. One that a version was exported for is only `copy`, so that nobody takes
 * it for the next import's base by leaving that out.
 */
export function defaultNameOf({
  environment,
  base,
  equalize,
}: Pick<Input<'importCopy'>, 'environment' | 'base' | 'equalize'>) {
  return environment ?? (base === undefined || equalize ? 'vendor' : 'copy');
}
