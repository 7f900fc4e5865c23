/** The paths and events between `mud app` and its page. They are internal, and may change in any release. */

export const LOCAL_PREFIX = '/local';

/** The path of the app's own WebSocket, which stays open even when the server is unreachable. */
export const LOCAL_EVENTS_PATH = `${LOCAL_PREFIX}/events`;

export type LocalEvent =
  { type: 'folder'; folder: string } | { type: 'progress'; done: number; total: number | undefined };
