import { setMaxListeners } from 'node:events';
import type { MudError } from '../../merge-engine/basics.ts';
import { MudClient } from '../client/client.ts';
import { savedConnection } from '../client/credentials.ts';
import { Transport } from '../client/transport.ts';

/**
 * The app's connection to the server. Once the server is found to hang, requests fail at once until it answers again,
 * so that none of them keeps a folder busy, or takes up one of the browser's few connections to the app.
 */
export class ServerConnection {
  readonly #closing = new AbortController();
  readonly #options = { signal: this.#closing.signal, onSilence: (error: MudError) => this.#noteSilence(error) };
  #silence: MudError | undefined;

  constructor() {
    setMaxListeners(0, this.#closing.signal);
  }

  /** A client for requests that someone waits for. It throws while the server hangs. */
  client(): MudClient {
    if (this.#silence) throw this.#silence;
    return this.subscriber();
  }

  /** The same for requests that are passed on unread. */
  transport(): Transport {
    if (this.#silence) throw this.#silence;
    const { token, ...address } = savedConnection();
    return new Transport(address, token.trim(), this.#options);
  }

  /** A client for sockets and watches, which keep trying in the background. */
  subscriber(): MudClient {
    return new MudClient(savedConnection(), this.#options);
  }

  /** Lets requests through again: the server has answered, or the user has signed in to another. */
  forgetSilence(): void {
    this.#silence = undefined;
  }

  /** Ends all requests. For a publish that is a lost reply, which the checkout's next action settles. */
  close(): void {
    this.#closing.abort();
  }

  #noteSilence(error: MudError): void {
    if (this.#silence) return;
    this.#silence = error;
    void this.#awaitAnswer();
  }

  async #awaitAnswer(): Promise<void> {
    let isSilent = true;
    const onSilence = () => {
      isSilent = true;
    };
    while (isSilent && this.#silence) {
      isSilent = false;
      try {
        await new MudClient(savedConnection(), { ...this.#options, onSilence }).call('whoAmI', {});
      } catch {
        // Any failure but silence comes quickly, so requests can meet it themselves.
      }
    }
    this.forgetSilence();
  }
}
