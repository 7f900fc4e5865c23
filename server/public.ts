/** The package's `server` export. Every name here is a lasting promise. */
export { initDirectory, type RunningServer, type ServerOptions, startServer } from './server.ts';
