/** Allows one app per user. The running app writes a file, readable only by its user, that a second start finds. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { type IncomingMessage, request } from 'node:http';
import { dirname } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { configFile } from '../client/credentials.ts';
import { hasCode, readIfPresent, remove } from '../folder/disk.ts';
import { KEY_HEADER, LINKS_PATH } from './auth.ts';

interface RunningApp {
  url: string;
  key: string;
  pid: number;
}

/** How long to wait for the running app, which answers late while it compares a large folder. */
const REPLY_TIMEOUT_MS = 20_000;

const runningFile = () => configFile('app-running.json');

/** Registers this app as the running one. Returns a function that unregisters it, or undefined if another was first. */
export function registerRunningApp(app: Omit<RunningApp, 'pid'>): (() => void) | undefined {
  const text = JSON.stringify({ ...app, pid: process.pid });
  mkdirSync(dirname(runningFile()), { recursive: true, mode: 0o700 });
  try {
    writeFileSync(runningFile(), text, { flag: 'wx', mode: 0o600 });
  } catch (error) {
    if (hasCode(error, 'EEXIST')) return undefined;
    throw error;
  }
  return () => removeIfUnchanged(text);
}

/** Returns the running app's URL and a new code, or undefined if none runs. A killed app's file is removed. */
export async function codeFromRunningApp(): Promise<{ url: string; code: string } | undefined> {
  // Another start may be writing the file at this moment.
  if (readIfPresent(runningFile())?.length === 0) await setTimeout(500);
  const text = readIfPresent(runningFile())?.toString();
  if (text === undefined) return undefined;
  try {
    const { url, key, pid }: RunningApp = JSON.parse(text);
    // This throws unless the process exists and is the user's. Otherwise, whatever has the port is not their app.
    process.kill(pid, 0);
    return { url, code: await askForCode(url, key) };
  } catch {
    removeIfUnchanged(text);
    return undefined;
  }
}

function removeIfUnchanged(text: string): void {
  if (readIfPresent(runningFile())?.toString() === text) remove(runningFile());
}

async function askForCode(url: string, key: string): Promise<string> {
  const signal = AbortSignal.timeout(REPLY_TIMEOUT_MS);
  const options = { method: 'POST', headers: { [KEY_HEADER]: key }, agent: false, signal };
  const reply = await new Promise<IncomingMessage>((resolve, reject) => {
    request(url + LINKS_PATH, options, resolve)
      .on('error', reject)
      .end();
  });
  const { code } = Object(await json(reply));
  if (/^[\w-]{43}$/.test(code)) return code;
  throw new Error('It gave no code');
}
