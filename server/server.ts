import { type DestinationStream, destination, type Logger, pino, stdTimeFunctions } from 'pino';
import { replaceFile, userName } from '../client-sdk/index.ts';
import { MudError } from '../merge-engine/basics.ts';
import { listen } from './http/listen.ts';
import { SharedDirectory } from './storage/directory.ts';
import { defaultSettingsText } from './storage/settings.ts';
import { State } from './storage/state/state.ts';
import { withHostName } from './webhooks/notices.ts';
import { WebhookSender } from './webhooks/sender.ts';
import { closeServices, openServices } from './workflow/services.ts';

const DEFAULT_PORT = 7878;

export interface ServerOptions {
  /** The address to listen on. By default, 127.0.0.1. */
  host?: string | undefined;
  /** The port to listen on. By default, 7878. 0 picks a free one. */
  port?: number | undefined;
  /** Where the log goes, as one line of JSON for each entry. By default, standard error. */
  log?: { write(line: string): void } | undefined;
}

export interface RunningServer {
  url: string;
  /** Finishes the work under way, and frees the shared directory. */
  close(): Promise<void>;
}

/** Makes a shared directory with one administrator. Their token is not kept anywhere. */
export async function initDirectory(path: string, { admin }: { admin: string }): Promise<{ token: string }> {
  const { error } = userName.safeParse(admin);
  if (error)
    throw new MudError('input/bad-user-name', `A user's name ${error.issues[0]?.message}.`, 'Give another name.');
  let token = '';
  await SharedDirectory.create(path, (directory) => {
    replaceFile(directory.settingsFile, defaultSettingsText());
    const state = State.create(directory.stateFile);
    try {
      token = state.tokens.add({ user: state.accounts.add(admin, 'admin').name }).token;
    } finally {
      state.database.close();
    }
  });
  return { token };
}

/** Serves a shared directory. Resolves once the server answers requests. */
export async function startServer(path: string, options: ServerOptions = {}): Promise<RunningServer> {
  const { host = '127.0.0.1', port = DEFAULT_PORT } = options;
  const directory = SharedDirectory.open(path);
  const settings = directory.settings();
  const undo: (() => unknown)[] = [directory.lock()];
  const close = async () => {
    for (const step of undo.splice(0).reverse()) await step();
  };
  try {
    const services = await openServices(directory, settings, loggerFor(settings.logLevel, options.log));
    undo.push(() => closeServices(services));
    const listener = await listen(services, directory.path, host, port);
    const webhooks = new WebhookSender(services, (settings.publicUrl ?? withHostName(listener.url)).replace(/\/$/, ''));
    const stopping = new MudError(
      'unreachable/server-stopping',
      'The server is stopping.',
      'Try again when it is back. Your work is safe.',
    );
    undo.push(
      () => webhooks.close(),
      listener.close,
      () => {
        for (const { lock } of services.masters.served.flatMap(({ branches }) => branches)) lock.refuseAll(stopping);
      },
    );
    return { url: listener.url, close };
  } catch (error) {
    await close();
    throw error;
  }
}

function loggerFor(level: string, stream?: DestinationStream): Logger {
  const options = {
    level,
    base: null,
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
  };
  // A log that cannot be written must not end the server.
  return pino(options, stream ?? destination({ fd: 2, sync: true, maxLength: 1024 * 1024 }).on('error', () => {}));
}
