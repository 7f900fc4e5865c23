import { parentPort, workerData } from 'node:worker_threads';
import { hashesOf } from '../folder/file-on-disk.ts';

parentPort?.postMessage(hashesOf(workerData));
