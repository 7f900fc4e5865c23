/** One app runs for a user. It leaves a note, for that user alone to read, by which a second start finds it. */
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

/** An app that is comparing a large folder answers late. */
const REPLY_TIMEOUT_MS = 20_000;

const runningFile = () => configFile('app-running.json');

/** Returns what takes the note away again, or undefined if another start was quicker. */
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

/** Undefined if none runs. The note of one that was killed is cleared away. */
export async function codeFromRunningApp(): Promise<{ url: string; code: string } | undefined> {
  // Another start may be writing it at this moment.
  if (readIfPresent(runningFile())?.length === 0) await setTimeout(500);
  const text = readIfPresent(runningFile())?.toString();
  if (text === undefined) return undefined;
  try {
    const { url, key, pid }: RunningApp = JSON.parse(text);
    // This fails unless the process is there, and is the user's. Whoever has the port otherwise is no app of theirs.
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
