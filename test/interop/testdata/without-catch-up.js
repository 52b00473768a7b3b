// Under `node --import`, makes a server answer from what it has, without asking etcd whether that is current.
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) register(import.meta.url);

export function load(url, context, nextLoad) {
  if (!url.endsWith('/runtime/filters/catch-up.js')) return nextLoad(url, context);
  const source = 'export const catchUp = () => (ctx, next) => next();';
  return { format: 'module', source, shortCircuit: true };
}
