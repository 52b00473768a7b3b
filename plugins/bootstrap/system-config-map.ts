// Keeps a ConfigMap of the server's own in kube-system.
import type { ConfigMap } from '../../generated/core/v1/types.js';
import { backOff, pause, perform } from '../../runtime/client/call.js';
import type { PluginContext } from '../../runtime/plugin.js';
import { keyOf, prefixOf } from '../../runtime/registry/collection.js';
import type { Storage } from '../../runtime/storage/storage.js';
import type { Awaitable } from '../../runtime/values/json.js';
import { follow } from '../stored/follow.js';
import { storedObject } from '../stored/objects.js';

const NAMESPACE = 'kube-system';
const PATH = `/api/v1/namespaces/${NAMESPACE}/configmaps`;
const CONFIG_MAPS = { resource: { group: '', plural: 'configmaps' }, namespaced: true };

interface SystemConfigMap {
  readonly name: string;
  /** A key that is undefined must be absent, and one that is left out stays. With no value, nothing is written. */
  readonly wanted: (stored: ConfigMap['data']) => Awaitable<Record<string, string | undefined>>;
}

/** Writes in the background: at first, after each change to the ConfigMap, and when the result is called. */
export async function keepConfigMap(
  storage: Storage,
  context: PluginContext,
  { name, wanted }: SystemConfigMap,
): Promise<() => void> {
  const { client, signal, logger } = context;
  const metadata = { namespace: NAMESPACE, name };
  const key = keyOf(CONFIG_MAPS, metadata);
  let isQueued = false;
  let work = Promise.resolve();

  async function publish(): Promise<void> {
    const record = await storage.get(key);
    const stored = record && storedObject<ConfigMap>(record);
    const entries = await wanted(stored?.data);
    if (signal.aborted || !Object.values(entries).some(Boolean)) return;
    if (Object.entries(entries).every(([entry, value]) => stored?.data?.[entry] === value)) return;
    const data = Object.entries({ ...stored?.data, ...entries }).filter(([, value]) => value !== undefined);
    await perform(client, {
      method: stored ? 'PUT' : 'POST',
      path: stored ? `${PATH}/${name}` : PATH,
      query: { fieldManager: 'kube-apiserver' },
      body: { metadata, ...stored, data: Object.fromEntries(data) },
      signal,
    });
  }
  async function persevere(): Promise<void> {
    isQueued = false;
    for (let failures = 0; !signal.aborted; failures++) {
      try {
        return await publish();
      } catch (error) {
        // The first failures are most likely conflicts.
        if (failures === 3) logger.error(`cannot publish the ConfigMap ${name}`, { error });
        await pause(backOff(failures, 100, 60_000), signal).catch(() => {});
      }
    }
  }
  function reconcile(): void {
    if (!isQueued) work = work.then(persevere);
    isQueued = true;
  }

  await follow(storage, prefixOf(CONFIG_MAPS, NAMESPACE), context, {
    onReset: reconcile,
    onChange(changed) {
      if (changed === key) reconcile();
    },
  });
  return reconcile;
}
