import { expect, test } from 'vitest';
import { generate } from '../../generator/generate.js';
import { cli, succeed } from '../support/commands.js';
import { repository, testProject } from '../support/project.js';
import { testServe } from '../support/serve.js';

test("import takes a server's custom kinds, and built-in ones by name, and they generate", async () => {
  const project = testProject();
  const { kubeconfigPath } = await testServe(repository, { dataDir: testProject().root });
  const run = (...args) =>
    succeed(process.execPath, [cli, 'import', '--kubeconfig', kubeconfigPath, ...args], {
      cwd: project.root,
    });

  await run();
  expect(project.read('schemas/shop.example.com/widget.yaml')).toContain('status: {}');
  await run('--group', 'core', '--kind', 'ConfigMap,secrets');
  expect(project.read('schemas/core/config-map.yaml')).toContain('shortNames: [cm]');
  expect(await generate(project.root, { check: false })).toMatchObject({ diagnostics: [], kinds: 3 });
});
