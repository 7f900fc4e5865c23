import { channel } from 'node:diagnostics_channel';

/** The channel that names each point between two durable steps, in client and server. Crash tests stop there. */
export const trace = channel('mud:step');
