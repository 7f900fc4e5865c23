import type { IncomingMessage } from 'node:http';
import { MudError } from '../../merge-engine/basics.ts';
import { type BundledFile, decodeBundle, encodeBundle, type Files } from '../protocol/bundles/bundle.ts';
import { BUNDLE_TYPE } from '../protocol/bundles/frames.ts';
import type { Input, JsonOperationName, OperationName, Output } from '../protocol/operations/table.ts';
import { requestFor } from '../protocol/requests.ts';
import { type Api, type TransportOptions, unreachableError } from './api.ts';
import { type Connect, eventsPathFor, type Listeners, listen } from './events.ts';
import { Transport } from './transport.ts';
import type { ServerAddress } from './urls.ts';

export interface Connection extends ServerAddress {
  token: string;
}

/** A connection to a server. */
export class MudClient implements Api {
  readonly url: string;
  readonly #transport: Transport;

  constructor({ token, ...address }: Connection, options?: TransportOptions) {
    this.#transport = new Transport(address, token.trim(), options);
    this.url = this.#transport.url;
    if (!/^[!-~]+$/.test(token.trim()))
      throw new MudError(
        'unauthenticated/malformed-token',
        'That is not a token.',
        'Ask an administrator for one, and sign in with it.',
      );
  }

  async call<Name extends JsonOperationName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
    return this.#transport.readJson(await this.#send(name, input, []));
  }

  /** Calls an operation that sends or receives files. The caller must read the returned files to their end. */
  async exchange<Name extends Exclude<OperationName, JsonOperationName>>(
    name: Name,
    input: Input<Name>,
    files: Files = [],
  ): Promise<{ message: Output<Name>; files: AsyncIterable<BundledFile> | BundledFile[] }> {
    const reply = await this.#send(name, input, files);
    if (reply.headers['content-type'] !== BUNDLE_TYPE)
      return { message: await this.#transport.readJson(reply), files: [] };
    const bundle = await decodeBundle(reply, () =>
      unreachableError(
        this.#transport.label,
        reply.errored instanceof MudError ? reply.errored : new Error('its answer broke off'),
      ),
    );
    return { message: bundle.message as Output<Name>, files: bundle.files };
  }

  /** Subscribes to live events, and reconnects when needed. Returns a function that unsubscribes. */
  subscribe(listeners: Listeners): () => void {
    const connect: Connect = async (onPong) => {
      const socket = (await this.#transport.openSocket(eventsPathFor(listeners))).on('pong', onPong);
      return { socket, ping: () => socket.ping(), close: () => socket.terminate() };
    };
    const silence = { seconds: this.#transport.silenceSeconds, report: () => this.#transport.reportSilence() };
    return listen(this, connect, listeners, silence);
  }

  async #send(name: OperationName, input: object, files: Files): Promise<IncomingMessage> {
    const { method, path, body, isBundle } = requestFor(name, input);
    const bundle = isBundle ? await encodeBundle(body, files) : undefined;
    const type = body && (bundle ? BUNDLE_TYPE : 'application/json');
    return this.#transport.send({ method, path, type, body: bundle ?? (body && JSON.stringify(body)) });
  }
}
