import { parentPort } from 'node:worker_threads';
import { doShare } from '../folder/chores.ts';

parentPort?.on('message', (share) => parentPort?.postMessage(doShare(share)));
