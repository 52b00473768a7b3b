// `kindsmith/testing`: a server for a test, inside the test's process.
export type { Fault } from '../../plugins/faults/fault.js';
export type { FaultHandle } from '../../plugins/faults/faults.js';
export type { LoggedRequest } from '../../plugins/faults/request-log.js';
export type { TestServerOptions } from './options.js';
export type { Snapshot, TestClock, TestServer } from './test-server.js';
export { startServer } from './start.js';
export type { TestUser, UserOptions } from './users.js';
