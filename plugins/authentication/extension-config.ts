// The ConfigMap from which extension servers learn whose certificates and headers to believe.
import type { X509Certificate } from 'node:crypto';
import type { APIService } from '../../generated/apiregistration.k8s.io/v1/types.js';
import type { ConfigMap } from '../../generated/core/v1/types.js';
import { backOff, pause, perform } from '../../runtime/client/call.js';
import type { Plugin, PluginContext } from '../../runtime/plugin.js';
import { keyOf, prefixOf } from '../../runtime/registry/collection.js';
import type { Storage, StoredRecord } from '../../runtime/storage/storage.js';
import { follow } from '../aggregation/follow.js';
import { API_SERVICES } from '../aggregation/local-services.js';
import { storedObject, storedRecords } from '../dialing/stored.js';
import type { FrontProxy } from './front-proxy.js';

export interface ExtensionConfig {
  readonly storage: Storage;
  readonly clientAuthorities: readonly X509Certificate[];
  readonly frontProxy: FrontProxy | undefined;
  /** The PEM authority of the server's own proxy client, unless it was given another. Slow the first time. */
  readonly ownAuthority: () => Promise<string | undefined>;
}

const METADATA = { namespace: 'kube-system', name: 'extension-apiserver-authentication' };
const PATH = `/api/v1/namespaces/${METADATA.namespace}/configmaps`;
const CONFIG_MAPS = { resource: { group: '', plural: 'configmaps' }, namespaced: true };
const KEY = keyOf(CONFIG_MAPS, METADATA);
const SERVICES_PREFIX = prefixOf({ resource: API_SERVICES, namespaced: false });

export const OWN_PROXY_NAME = 'front-proxy-client';

/** A key that is undefined must be absent. */
function dataOf({ clientAuthorities, frontProxy: proxy }: ExtensionConfig, own: string | undefined) {
  const list = (given: readonly string[] = [], ofOwn: string) =>
    proxy || own ? JSON.stringify([...new Set(own ? [...given, ofOwn] : given)]) : undefined;
  return {
    'client-ca-file': clientAuthorities.join('') || undefined,
    'requestheader-client-ca-file': [...(proxy?.authorities ?? []), own ?? ''].join('') || undefined,
    'requestheader-allowed-names':
      proxy?.allowedNames.length === 0 ? '[]' : list(proxy?.allowedNames, OWN_PROXY_NAME),
    'requestheader-username-headers': list(proxy?.usernameHeaders, 'X-Remote-User'),
    'requestheader-uid-headers':
      own || proxy?.uidHeaders.length ? list(proxy?.uidHeaders, 'X-Remote-Uid') : undefined,
    'requestheader-group-headers': list(proxy?.groupHeaders, 'X-Remote-Group'),
    'requestheader-extra-headers-prefix': list(proxy?.extraPrefixes, 'X-Remote-Extra-'),
  };
}

async function publish(config: ExtensionConfig, hasExtensions: boolean, { client, signal }: PluginContext) {
  const wanted = dataOf(config, hasExtensions ? await config.ownAuthority() : undefined);
  if (signal.aborted || !Object.values(wanted).some(Boolean)) return;
  const record = await config.storage.get(KEY);
  const stored = record && storedObject<ConfigMap>(record);
  if (Object.entries(wanted).every(([key, value]) => stored?.data?.[key] === value)) return;
  const data = Object.entries({ ...stored?.data, ...wanted }).filter(([, value]) => value !== undefined);
  await perform(client, {
    method: stored ? 'PUT' : 'POST',
    path: stored ? `${PATH}/${METADATA.name}` : PATH,
    query: { fieldManager: 'kube-apiserver' },
    body: { metadata: METADATA, ...stored, data: Object.fromEntries(data) },
    signal,
  });
}

const isExtension = (record: StoredRecord | undefined) =>
  record?.value.includes('"service"') === true && Boolean(storedObject<APIService>(record).spec?.service);

/** Writes in the background. The server's own authority is added once an APIService names a Service. */
export function extensionConfig(config: ExtensionConfig): Plugin {
  const { storage } = config;
  return {
    name: 'start-cluster-authentication-info-controller',
    async postStart(context) {
      const { signal, logger } = context;
      let [hasExtensions, isQueued] = [false, false];
      let work = Promise.resolve();

      async function persevere(): Promise<void> {
        isQueued = false;
        for (let failures = 0; !signal.aborted; failures++) {
          try {
            return await publish(config, hasExtensions, context);
          } catch (error) {
            // The first failures are most likely conflicts.
            if (failures === 3) logger.error(`cannot publish the ConfigMap ${METADATA.name}`, { error });
            await pause(backOff(failures, 100, 60_000), signal).catch(() => {});
          }
        }
      }
      function reconcile(): void {
        if (!isQueued) work = work.then(persevere);
        isQueued = true;
      }
      function notice(services: readonly (StoredRecord | undefined)[]): void {
        if (hasExtensions || !services.some(isExtension)) return;
        hasExtensions = true;
        reconcile();
      }

      await follow(storage, SERVICES_PREFIX, context, {
        onReset: async (revision) => notice(await storedRecords(storage, SERVICES_PREFIX, revision)),
        onChange: (_, current) => notice([current]),
      });
      await follow(storage, prefixOf(CONFIG_MAPS, METADATA.namespace), context, {
        onReset: reconcile,
        onChange(key) {
          if (key === KEY) reconcile();
        },
      });
    },
  };
}
