// `kindsmith/testing/vitest`: vitest's `test`, with a server in its context.
import { test, type TestAPI } from 'vitest';
import { startServer, type TestServer, type TestServerOptions } from './index.js';

export interface FixtureOptions extends TestServerOptions {
  /** Whether each test gets a server of its own, which is the default, or those of a file share one. */
  readonly scope?: 'test' | 'file';
}

/** A server starts only for a test that asks for `server`. */
export function testWithServer(given: FixtureOptions = {}): TestAPI<{ server: TestServer }> {
  const { scope = 'test', ...options } = given;
  if (scope !== 'test' && scope !== 'file') throw new TypeError(`scope must be "test" or "file"`);
  // eslint-disable-next-line no-empty-pattern -- vitest reads a fixture's needs from this pattern.
  async function server({}, use: (server: TestServer) => Promise<void>): Promise<void> {
    const started = await startServer(options);
    await use(started).finally(started.close);
  }
  return test.extend<{ server: TestServer }>({ server: [server, { scope }] });
}
