import { once } from 'node:events';
import { request } from 'node:https';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { readKubeconfig } from './client.js';
import { generateIn } from './generate.js';
import { makeProject } from './project.js';
import { serve } from './serve.js';

export const MERGE_PATCH = { 'content-type': 'application/merge-patch+json' };

export const widgetsIn = (namespace, version = 'v1') =>
  `/apis/shop.test/${version}/namespaces/${namespace}/widgets`;

export const widget = (name, spec, labels) => ({
  apiVersion: 'shop.test/v1',
  kind: 'Widget',
  metadata: { name, labels },
  spec,
});

export const namesOf = (objects) => objects.map(({ metadata }) => metadata.name);

export async function generateFrom(project, crd) {
  project.write({ 'schemas/widget.json': JSON.stringify(crd) });
  await generateIn(project);
}

/** Serves one kind from memory. `fresh()` makes a namespace, and gives the path of its widgets. */
export async function serveWidgets(crd, args = []) {
  const project = makeProject();
  await generateFrom(project, crd);
  const server = await serve(project.root, { args: ['--storage-backend', 'memory', ...args] });
  async function fresh() {
    const { body } = await server.client.post('/api/v1/namespaces', { metadata: { generateName: 'n-' } });
    return widgetsIn(body.metadata.name);
  }
  return { ...server, fresh, stop: () => server.stop().finally(project.remove) };
}

/** Like a client's `open`, over HTTP/1.1. A body goes in chunks unless `headers` give its length. */
export async function openHttp1({ kubeconfig }, method, path, body, headers) {
  const { url, ca, servername, token } = readKubeconfig(kubeconfig);
  const outgoing = request(url, {
    method,
    path,
    ca,
    servername,
    headers: { authorization: `Bearer ${token}`, ...headers },
  });
  onTestFinished(() => void outgoing.destroy());
  if (body !== undefined) outgoing.write(body);
  const [stream] = await once(outgoing.end(), 'response');
  return { status: stream.statusCode, headers: stream.headers, stream };
}

/** Reads a watch until it ends or has given `count` events. */
export async function readEvents({ stream }, count = Infinity) {
  const events = [];
  for await (const line of createInterface({ input: stream }).on('error', () => {})) {
    if (events.push(JSON.parse(line)) === count) break;
  }
  stream.destroy();
  return events;
}
