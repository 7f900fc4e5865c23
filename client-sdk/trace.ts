import { channel } from 'node:diagnostics_channel';

/** Names each point between two durable steps, in the client and the server: for tracing, and for tests that stop there. */
export const trace = channel('mud:step');
