/** Works out what an outside copy is called, and what it started from. */
import { defaultNameOf, type Input, parseVersionNumber, type Version } from '../../../client-sdk/index.ts';
import { MudError, unique } from '../../../merge-engine/basics.ts';
import { caseFolded } from '../../storage/case-folded.ts';
import type { Master } from '../../storage/master.ts';
import type { StoredEnvironment } from '../../storage/state/environments.ts';

type Request = Pick<Input<'importCopy'>, 'name' | 'base' | 'baseCopy' | 'equalize'>;

/** The base of a request. `import` is the copy that the version imported, and `either` is that or the version. */
export type RequestedBase =
  { kind: 'outside'; copy: string } | { kind: 'version' | 'import' | 'either'; version: number };

export function nameOf(master: Master, request: Request, environment: StoredEnvironment | undefined): string {
  const earlier = environment ? undefined : importNumbered(master, request.base)?.name;
  return request.name ?? earlier ?? defaultNameOf({ ...request, environment: environment?.name });
}

/** The imports of a name that a version has had and not reverted, newest first. */
export function importsNamed({ versions: { history } }: Master, head: number, name?: string): Version[] {
  return history
    .unreverted('import', history.graph.ancestryOf(head))
    .filter(({ imported }) => imported && caseFolded(imported.name) === caseFolded(name ?? imported.name));
}

export function baseOf(
  master: Master,
  head: number,
  { name, base, baseCopy }: Request & { name: string },
  environment: StoredEnvironment | undefined,
): RequestedBase {
  if (baseCopy !== undefined && base !== undefined)
    throw new MudError('input/invalid-request', 'The request has both base and baseCopy.', 'Give one of them.');
  if (baseCopy !== undefined) return { kind: 'outside', copy: baseCopy };
  if (base !== undefined) {
    const mayBeItsCopy = !environment && importNumbered(master, base);
    return { kind: mayBeItsCopy ? 'either' : 'version', version: master.version(base).version };
  }
  if (environment) return { kind: 'version', version: master.deployedIn(environment) };
  const last = importsNamed(master, head, name).find(hasKeptCopy);
  if (last) return { kind: 'import', version: last.version };
  const names = unique(importsNamed(master, head).flatMap((each) => (hasKeptCopy(each) && each.imported?.name) || []));
  throw new MudError(
    'input/no-base',
    `The branch has no earlier import called ${name}, so it is not known what the copy started from.`,
    `Name that version, or give that repository${names.length > 0 ? `, or call the copy ${names.join(' or ')}` : ''}.`,
    { name, names },
  );
}

/** The import with a kept copy that a base names by its number. A tag or a branch always means the version itself. */
function importNumbered(master: Master, base: Request['base']): Version['imported'] {
  const version = base !== undefined && parseVersionNumber(base) !== undefined ? master.version(base) : undefined;
  return version && hasKeptCopy(version) ? version.imported : undefined;
}

/** Whether a version has kept its copy. Nothing of an environment's is kept. */
function hasKeptCopy({ imported }: Version): boolean {
  return imported !== undefined && imported.environment === undefined;
}
