import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const source = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Starts the longest files first, so that no core is left idle at the end of a run. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => /\/test\/(conformance|package)\//.test(moduleId);
    return (await super.sort(files)).toSorted((a, b) => isLong(b) - isLong(a));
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
    include: ['test/**/*.test.js'],
    maxWorkers: '100%',
    // Node loads the build itself, since the aliases would mix the source into it.
    server: { deps: { external: [/\/dist\/(runtime|server)\//] } },
    sequence: { sequencer: LongestFirst },
    // These only end a test that hangs. A busy machine must not reach them.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
