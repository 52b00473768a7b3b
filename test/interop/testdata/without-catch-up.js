// Under `node --import`, makes a server answer from what it has, without asking etcd whether that is current.
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) register(import.meta.url);

/** The line of runtime/filters/catch-up.ts, whichever bundle holds it. */
const WAIT = 'await withOtherReplicas();';

export async function load(url, context, nextLoad) {
  const loaded = await nextLoad(url, context);
  const source = String(loaded.source);
  return source.includes(WAIT) ? { ...loaded, source: source.replace(WAIT, ';') } : loaded;
}
