import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { StatusError } from '../../runtime/errors/status-error.js';
import { createServer } from '../../server/index.js';
import { connectClient } from '../support/client.js';
import { kindsmith, succeed } from '../support/commands.js';
import { repository, testProject } from '../support/project.js';
import { schemaFile } from '../support/schemas.js';
import { testServe } from '../support/serve.js';

const inMemory = { securePort: 0, storageBackend: 'memory' };
const configMaps = '/api/v1/namespaces/default/configmaps';

async function connect(options) {
  const server = await createServer({ ...inMemory, ...options });
  const client = connectClient(server.kubeconfig);
  onTestFinished(() => server.close().finally(client.close));
  return client;
}

test('a plugin changes and refuses writes, and shows in /readyz', async () => {
  const admission = {
    mutate: ({ object }) => void (object?.kind === 'ConfigMap' && (object.data = { seen: 'yes' })),
    validate({ name }) {
      if (name === 'no') throw new StatusError('Forbidden', 'not that name');
    },
  };
  const client = await connect({ plugins: [{ name: 'mine', admission, postStart() {} }] });
  expect((await client.post(configMaps, { metadata: { name: 'a' } })).body.data).toEqual({ seen: 'yes' });
  expect((await client.post(configMaps, { metadata: { name: 'no' } })).body.message).toBe('not that name');
  expect((await client.get('/readyz?verbose')).body).toContain('[+]poststarthook/mine ok');
});

test('plugins start in order and stop in reverse, and one that fails stops the start', async () => {
  const log = [];
  const plugin = (name) => ({
    name,
    postStart({ signal }) {
      if (name === 'c') throw new Error('no licence');
      log.push(`start ${name}`);
      signal.addEventListener('abort', () => log.push(`abort ${name}`));
    },
    preShutdown: () => void log.push(`stop ${name}`),
  });
  await expect(createServer({ ...inMemory, plugins: ['a', 'b', 'c', 'd'].map(plugin) })).rejects.toThrow(
    'the plugin c failed to start: no licence',
  );
  expect(log).toEqual(['start a', 'start b', 'stop b', 'stop a', 'abort a', 'abort b']);
});

test('a malformed or repeated plugin is refused', async () => {
  const refusal = (...plugins) => expect(createServer({ ...inMemory, plugins })).rejects;
  await refusal({ name: 'a', poststart() {} }).toThrow('unknown key "poststart". Did you mean "postStart"?');
  await refusal({}).toThrow('plugins[0] must be an object with a name');
  await refusal({ name: 'NamespaceLifecycle' }).toThrow('two plugins are named NamespaceLifecycle');
});

test('a JavaScript program serves a project from elsewhere, twice at once', async () => {
  const project = testProject({
    'shop/schemas/widget.json': schemaFile('Widget', {}),
    'shop/kindsmith.config.ts': `import { defineConfig } from 'kindsmith';
      const path = '/apis/shop.example.com/v1/namespaces/default/widgets';
      const headers = { 'content-type': 'application/json' };
      const body = JSON.stringify({ apiVersion: 'shop.example.com/v1', kind: 'Widget', metadata: { name: 'a' } });
      export default defineConfig({
        options: { securePort: 0 },
        plugins: [{ name: 'seed', postStart: async ({ client }) => void (await client.send({ method: 'POST', path, headers, body })).body.resume() }],
      });`,
    'main.mjs': `import { createServer } from '${pathToFileURL(repository)}/dist/server/index.js';
      import { rmSync } from 'node:fs';
      import { json } from 'node:stream/consumers';
      rmSync('shop/.kindsmith', { recursive: true });
      const options = [{ project: 'shop' }, { project: 'shop', storageBackend: 'memory' }];
      for (const server of await Promise.all(options.map(createServer))) {
        const answer = await server.client.send({ method: 'GET', path: '/apis/shop.example.com/v1/widgets' });
        console.log((await json(answer.body)).items.length);
        await server[Symbol.asyncDispose]();
      }`,
  });
  await kindsmith(project.path('shop'), 'generate');
  expect(await succeed(process.execPath, ['main.mjs'], { cwd: project.root })).toBe('1\n1\n');
  expect(existsSync(project.path('shop/.kindsmith/data/kubeconfig'))).toBe(true);
});

test('the config gives defaults, and the command line wins', async () => {
  const config = "export default { options: { securePort: 1, dataDir: 'kept', bindAddress: '127.0.0.2' } };";
  const project = testProject({ 'kindsmith.config.ts': config });
  const { kubeconfig } = await testServe(project.root, {
    dataDir: 'typed',
    args: ['--bind-address=127.0.0.1'],
  });
  expect(kubeconfig).toMatch(/https:\/\/127\.0\.0\.1:\d{4,}/);
  expect(existsSync(project.path('kept'))).toBe(false);
});

test.each([
  [
    "export default {\n  plugin: [],\n  options: {\n    colour: 1,\n    securePort: 'high',\n  },\n};",
    [
      ':2: the config has an unknown key "plugin". Did',
      ':4: options has an unknown key "colour"',
      ':5: options.securePort must be',
    ],
  ],
  ['\nexport default {{', [':2:17: ']],
  ["\nthrow new Error('no key');", [':2:7: Error: no key']],
  ['export const options = {};', [': write "export default']],
])('a faulty config is reported with its line: %j', async (text, faults) => {
  const { code, stderr } = await kindsmith(testProject({ 'kindsmith.config.ts': text }).root, 'serve');
  expect(code).toBe(1);
  for (const fault of faults) expect(stderr).toContain(`error: kindsmith.config.ts${fault}`);
});
