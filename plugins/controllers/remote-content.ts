// A namespace's content in aggregated APIs, which only their own servers can list and delete.
import type { Call } from '../../runtime/client/call.js';
import { apiVersionOf, rootPathOf, type Resource } from '../../runtime/meta/types.js';
import type { ControllerContext } from './controller.js';
import type { Remains } from './namespace-conditions.js';
import { hasCode } from './objects.js';
import { lingers } from '../stored/objects.js';
import { forEachAtOnce } from './work-queue.js';

const PATIENCE = 30_000;

async function call<Answer>({ objects, signal }: ControllerContext, request: Call): Promise<Answer> {
  const ending = new AbortController();
  const end = () => ending.abort(new Error(`${request.path} did not answer in time`));
  const timer = setTimeout(end, PATIENCE);
  signal.throwIfAborted();
  signal.addEventListener('abort', end);
  try {
    return await objects.call<Answer>({ ...request, signal: ending.signal });
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', end);
  }
}

/** Gives the objects that are left. */
async function empty(context: ControllerContext, path: string, confirm: () => Promise<void>) {
  const list = async () => (await call<{ items?: Resource[] }>(context, { method: 'GET', path })).items ?? [];
  const found = await list();
  await confirm();
  await forEachAtOnce(found, async ({ metadata }) => {
    if (lingers(metadata)) return;
    await call(context, {
      method: 'DELETE',
      path: `${path}/${encodeURIComponent(metadata.name ?? '')}`,
      body: { propagationPolicy: 'Background', preconditions: { uid: metadata.uid } },
    }).catch((error: unknown) => {
      if (!hasCode(error, 404)) throw error;
    });
  });
  return found.length > 0 ? list() : [];
}

/** `confirm` throws unless the namespace is still the one that is being deleted. */
export async function deleteRemoteContent(
  context: ControllerContext,
  namespace: string,
  remains: Remains,
  confirm: () => Promise<void>,
): Promise<void> {
  const seen = new Set<string>();
  for (const { remote, ...version } of context.scheme.listings) {
    if (remote?.stale) {
      const name = apiVersionOf(version);
      remains.undiscovered.push(`${name}: stale GroupVersion discovery: ${name}`);
      continue;
    }
    for (const { resource: plural, scope, verbs } of remote?.resources ?? []) {
      const resource = `${plural}.${version.group}`;
      const deletable = verbs.includes('delete') && verbs.includes('list');
      if (scope !== 'Namespaced' || !deletable || seen.has(resource)) continue;
      seen.add(resource);
      try {
        const path = `/${rootPathOf(version)}/namespaces/${namespace}/${encodeURIComponent(plural)}`;
        for (const { metadata } of await empty(context, path, confirm)) remains.add(resource, metadata);
      } catch (error) {
        remains.fail(resource, error);
      }
    }
  }
}
