import type { Json } from '../../runtime/values/json.js';
import { ConfigNode } from '../authentication/oidc/config-node.js';
import type { PluginConfig } from './plugin.js';

/** A plugin's configuration, which may name its `apiVersion` and `kind` besides `keys`. An absent one is empty. */
export function configNodeOf<Key extends string>(config: PluginConfig | undefined, keys: readonly Key[]) {
  // It was read from YAML or JSON.
  return new ConfigNode(config?.value as Json | undefined, ['apiVersion', 'kind', ...keys]);
}
