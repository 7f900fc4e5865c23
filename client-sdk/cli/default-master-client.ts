import { MudError } from '../../merge-engine/basics.ts';
import { type Connection, MudClient } from '../client/client.ts';
import type { DefaultMaster } from '../client/default-masters.ts';

/**
 * The client of a command that goes by a default master. If the server lacks that master, its error would not say
 * where the name came from. Nothing is asked in advance, since a command that needs no master must work all the same.
 */
export class DefaultMasterClient extends MudClient {
  readonly #master: DefaultMaster;

  constructor(connection: Connection, master: DefaultMaster) {
    super(connection);
    this.#master = master;
  }

  override readonly call: MudClient['call'] = (...request) => this.#explained(super.call(...request));

  override readonly exchange: MudClient['exchange'] = (...request) => this.#explained(super.exchange(...request));

  #explained<T>(reply: Promise<T>): Promise<T> {
    return reply.catch((error: unknown) => {
      const isOfDefault =
        error instanceof MudError &&
        ['unknown-master', 'master-removed'].includes(error.code) &&
        String(error.data.name).toLowerCase() === this.#master.name.toLowerCase();
      throw isOfDefault ? missingDefaultError(this.url, this.#master) : error;
    });
  }
}

export function missingDefaultError(url: string, { name, source }: DefaultMaster): MudError {
  const isSaved = source === 'configuration';
  return new MudError(
    'not-found/missing-default-master',
    `${isSaved ? 'Your default master' : 'MUD_MASTER'} is ${name}, but ${url} has no such master.`,
    isSaved
      ? 'See the masters with `mud master list`. Then run `mud master default NAME`, or `mud master default --unset`.'
      : 'See the masters with `mud master list`. Then set MUD_MASTER to one of them, or unset it.',
    { name, source },
  );
}
