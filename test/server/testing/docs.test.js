// Type-checks the examples of docs/testing.md in a user's project, and runs them as tests of this file.
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { makeProject, repository } from '../../support/project.js';
import { typecheck } from '../../support/typecheck.js';

const SOURCES = {
  'kindsmith/testing': 'server/testing/index.ts',
  'kindsmith/testing/vitest': 'server/testing/vitest.ts',
  'kindsmith/kubernetes/core/v1': 'generated/core/v1/client.ts',
};

const page = readFileSync(join(repository, 'docs/testing.md'), 'utf8');
const examples = [...page.matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code);
const project = makeProject();
symlinkSync(join(repository, 'node_modules'), project.path('node_modules'));
afterAll(project.remove);

for (const [index, code] of examples.entries()) {
  const runnable = code.replace(/'(kindsmith.*?)'/g, (_, name) =>
    JSON.stringify(join(repository, SOURCES[name])),
  );
  project.write({ [`example-${index}.ts`]: code, [`.run/${index}.ts`]: runnable });
  await import(project.path(`.run/${index}.ts`));
}

test('the examples have sound types, and mistakes have none', async () => {
  project.write({
    'mistakes.ts': `
      import { startServer } from 'kindsmith/testing';
      import { testWithServer } from 'kindsmith/testing/vitest';
      // @ts-expect-error
      const server = await startServer({ dataDir: 'data' });
      // @ts-expect-error
      await server.user('a', { roles: 'view' });
      // @ts-expect-error
      testWithServer({ scope: 'suite' });
      // @ts-expect-error
      testWithServer()('a', ({ server }) => server.clock.rewind());`,
  });
  expect(examples).toHaveLength(2);
  expect(await typecheck(project)).toBe('');
});
