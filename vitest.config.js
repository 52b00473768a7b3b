import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      'kindsmith/client': source('runtime/client/index.ts'),
      'kindsmith/hooks': source('runtime/hooks/index.ts'),
      'kindsmith/runtime/v1': source('runtime/v1.ts'),
    },
  },
  test: { include: ['test/**/*.test.js'], testTimeout: 60_000, hookTimeout: 120_000, maxWorkers: '100%' },
});
