/** Where the page reaches `mud app` itself, and what it hears from it. This is between the two alone, and is no promise. */

export const LOCAL_PREFIX = '/local';

/** Its WebSocket. It lasts as long as the app does, whatever becomes of the server. */
export const LOCAL_EVENTS_PATH = `${LOCAL_PREFIX}/events`;

export type LocalEvent =
  { type: 'folder'; folder: string } | { type: 'progress'; done: number; total: number | undefined };
