// What a step can do: run kubectl as the administrator, and wait for a state.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect, isDeepStrictEqual } from 'node:util';
import { succeed } from '../support/commands.js';
import { referencePrograms } from '../support/needs.js';

const PATIENCE_SECONDS = 90;

export function openSession(folder, client, signal) {
  const flags = [`--kubeconfig=${join(folder, 'kubeconfig')}`, `--cache-dir=${join(folder, 'cache')}`];
  const kubectl = (words, input) =>
    succeed(join(referencePrograms, 'kubectl'), [...flags, '--namespace=shop', ...words.split(' ')], {
      input,
    });

  /** Waits until `pick` makes `expected` of what is at `path`. */
  async function until(path, pick, expected) {
    const deadline = Date.now() + PATIENCE_SECONDS * 1000;
    for (;;) {
      signal.throwIfAborted();
      const { body } = await client.get(path);
      const actual = body.kind === 'Status' ? body.reason : pick(body);
      if (isDeepStrictEqual(actual, expected)) return;
      if (Date.now() > deadline) throw new Error(`${path} has ${inspect(actual)}, not ${inspect(expected)}`);
      await sleep(100);
    }
  }

  return {
    folder,
    kubectl,
    /** Runs a command of kubectl that waits. */
    patiently: (words) => kubectl(`${words} --timeout=${PATIENCE_SECONDS}s`),
    apply: (...items) => kubectl('apply -f -', JSON.stringify({ apiVersion: 'v1', kind: 'List', items })),
    get: async (path) => (await client.get(path)).body,
    until,
    gone: (path) => until(path, ({ metadata }) => metadata, 'NotFound'),
  };
}
