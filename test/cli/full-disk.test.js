import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { connectClient } from '../support/client.js';
import { cli, launch } from '../support/commands.js';
import { testProject } from '../support/project.js';
import { testServe } from '../support/serve.js';

const path = '/api/v1/namespaces/default/configmaps';
const configMap = (name) => ({ metadata: { name }, data: { padding: 'x'.repeat(100_000) } });
const namesIn = async (client) => (await client.get(path)).body.items.map(({ metadata }) => metadata.name);

test('on a full disk, writes get a Status, reads go on, and all that was acknowledged is kept', async () => {
  const project = testProject({ log: 'x'.repeat(5_000_000) });
  // No file may pass 4,000 blocks, which the log has done already.
  const command = ['-c', 'ulimit -f 4000; exec "$@" 2>>log', 'sh', process.execPath, cli];
  const full = launch('sh', [...command, 'serve', '--secure-port', '0'], { cwd: project.root });
  onTestFinished(() => full.stop('SIGKILL'));
  await full.printed('kubectl ');
  const client = connectClient(readFileSync(project.path('.kindsmith/data/kubeconfig'), 'utf8'));
  onTestFinished(client.close);

  const acknowledged = [];
  async function fill(writer) {
    for (let number = 0; ; number++) {
      const { status, body } = await client.post(path, configMap(`${writer}-${number}`));
      if (status !== 201) return body;
      acknowledged.push(body.metadata.name);
    }
  }
  for (const refusal of await Promise.all(['a', 'b', 'c', 'd'].map(fill))) {
    expect(refusal).toMatchObject({
      kind: 'Status',
      code: 500,
      message: "Internal error occurred: the change cannot be stored: the server's disk is full or failing",
    });
  }
  expect(acknowledged.length).toBeGreaterThan(4);
  expect(await namesIn(client)).toEqual(acknowledged.sort());
  expect((await client.get('/readyz')).status).toBe(200);
  await full.stop('SIGKILL');

  const roomy = await testServe(project.root);
  expect(await namesIn(roomy.client)).toEqual(acknowledged);
  expect((await roomy.client.post(path, configMap('later'))).status).toBe(201);
});
