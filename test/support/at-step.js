/**
 * Loaded into a command with `--import`, this interferes at one of its durable steps. AT_STEP is the JSON of
 * `{ step, signal }` to send the process a signal there, or of `{ step, file, text }` to save a file, as a person might.
 */
import { subscribe } from 'node:diagnostics_channel';
import { writeFileSync } from 'node:fs';

const { step, signal, file, text } = JSON.parse(process.env.AT_STEP);
let isDone = false;

subscribe('mud:step', (name) => {
  if (name !== step || isDone) return;
  isDone = true;
  signal ? process.kill(process.pid, signal) : writeFileSync(file, text);
});
