import { availableParallelism } from 'node:os';
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const source = (path) => fileURLToPath(new URL(path, import.meta.url));

// Tests reach only loopback, and each process that they start would spend time reading these authorities.
delete process.env.NODE_EXTRA_CA_CERTS;

/** These replace a module, so each needs a process of its own. */
const MOCKING = ['test/runtime/client/connect.test.js'];

/** The files that take long, the longest first. Their size, which is all that a first run knows, does not tell. */
const LONG = [/conformance\/(?!optional)|package\/tarball/, /package\/|cli\/|docs\/browser|storage\/etcd/];

/** Starts the longest files first, so that no core is left idle at the end of a run. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    // A shared process ends when the next file is isolated, so those go before all.
    const rank = ({ project, moduleId }) => {
      const path = relative(source('test'), moduleId);
      return project.config.isolate ? -1 : [...LONG, /./].findIndex((pattern) => pattern.test(path));
    };
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  resolve: {
    alias: {
      'kindsmith/client': source('runtime/client/index.ts'),
      'kindsmith/hooks': source('runtime/hooks/index.ts'),
      'kindsmith/runtime/v1': source('runtime/v1.ts'),
    },
  },
  test: {
    projects: [
      // Files share a process, so that the source and the compiler are loaded and warmed up once.
      {
        extends: true,
        test: { name: 'shared', include: ['test/**/*.test.js'], exclude: MOCKING, isolate: false },
      },
      { extends: true, test: { name: 'isolated', include: MOCKING } },
    ],
    setupFiles: ['test/support/between-files.js'],
    // More than the cores, since many tests wait for a timer or the disk.
    maxWorkers: availableParallelism() + 2,
    // Node loads the build itself, since the aliases would mix the source into it.
    server: { deps: { external: [/\/dist\/(bundles|generator|runtime|server)\//] } },
    sequence: { sequencer: LongestFirst },
    // These only end a test that hangs. A busy machine must not reach them.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
