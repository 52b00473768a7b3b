// The ConfigMap from which extension servers learn whose certificates and headers to believe.
import type { APIService } from '../../generated/apiregistration.k8s.io/v1/types.js';
import type { Plugin } from '../../runtime/plugin.js';
import { prefixOf } from '../../runtime/registry/collection.js';
import type { Storage, StoredRecord } from '../../runtime/storage/storage.js';
import { follow } from '../stored/follow.js';
import { API_SERVICES } from '../aggregation/local-services.js';
import { keepConfigMap } from '../bootstrap/system-config-map.js';
import { storedObject, storedRecords } from '../stored/objects.js';
import type { Authorities } from './client-certificate.js';
import type { FrontProxy } from './front-proxy.js';

export interface ExtensionConfig {
  readonly storage: Storage;
  readonly clientAuthorities: Authorities;
  readonly frontProxy: FrontProxy | undefined;
  readonly onAuthoritiesChange: (listener: () => void, until: AbortSignal) => void;
  /** The PEM authority of the server's own proxy client, unless it was given another. Slow the first time. */
  readonly ownAuthority: () => Promise<string | undefined>;
}

const SERVICES_PREFIX = prefixOf({ resource: API_SERVICES, namespaced: false });

export const OWN_PROXY_NAME = 'front-proxy-client';

/** A key that is undefined must be absent. */
function dataOf({ clientAuthorities, frontProxy: proxy }: ExtensionConfig, own: string | undefined) {
  const list = (given: readonly string[] = [], ofOwn: string) =>
    proxy || own ? JSON.stringify([...new Set(own ? [...given, ofOwn] : given)]) : undefined;
  return {
    'client-ca-file': clientAuthorities().join('') || undefined,
    'requestheader-client-ca-file': [...(proxy?.authorities() ?? []), own ?? ''].join('') || undefined,
    'requestheader-allowed-names':
      proxy?.allowedNames.length === 0 ? '[]' : list(proxy?.allowedNames, OWN_PROXY_NAME),
    'requestheader-username-headers': list(proxy?.usernameHeaders, 'X-Remote-User'),
    'requestheader-uid-headers':
      own || proxy?.uidHeaders.length ? list(proxy?.uidHeaders, 'X-Remote-Uid') : undefined,
    'requestheader-group-headers': list(proxy?.groupHeaders, 'X-Remote-Group'),
    'requestheader-extra-headers-prefix': list(proxy?.extraPrefixes, 'X-Remote-Extra-'),
  };
}

const isExtension = (record: StoredRecord | undefined) =>
  record?.value.includes('"service"') === true && Boolean(storedObject<APIService>(record).spec?.service);

/** Writes in the background. The server's own authority is added once an APIService names a Service. */
export function extensionConfig(config: ExtensionConfig): Plugin {
  const { storage } = config;
  return {
    name: 'start-cluster-authentication-info-controller',
    async postStart(context) {
      let hasExtensions = false;
      let reconcile = () => {};
      function notice(services: readonly (StoredRecord | undefined)[]): void {
        if (hasExtensions || !services.some(isExtension)) return;
        hasExtensions = true;
        reconcile();
      }

      await follow(storage, SERVICES_PREFIX, context, {
        onReset: async (revision) => notice(await storedRecords(storage, SERVICES_PREFIX, revision)),
        onChange: (_, current) => notice([current]),
      });
      reconcile = await keepConfigMap(storage, context, {
        name: 'extension-apiserver-authentication',
        wanted: async () => dataOf(config, hasExtensions ? await config.ownAuthority() : undefined),
      });
      config.onAuthoritiesChange(reconcile, context.signal);
    },
  };
}
