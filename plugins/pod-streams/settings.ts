// What the hooks of pods and nodes know of kubelets.
import type { Node } from '../../generated/core/v1/types.js';
import type { Dial, Settings } from '../../runtime/registry/rest.js';
import type { ProxyTarget } from '../../runtime/streams/hooks.js';
import { kubeletAddress } from './kubelet-address.js';
import type { PodRuntime } from './pod-runtime.js';

declare module '../../runtime/registry/rest.js' {
  interface Settings {
    readonly podRuntime: PodRuntime;
    /** Throws a Status if the node has no address of a preferred type. */
    kubeletOf(node: Node): ProxyTarget;
  }
}

interface KubeletConfig {
  readonly podRuntime?: PodRuntime;
  readonly kubeletPreferredAddressTypes: readonly string[];
  readonly kubeletTls: ProxyTarget['tls'];
  readonly kubeletTimeout: number;
  readonly dial: Dial | undefined;
}

export function podStreamSettings(config: KubeletConfig): Pick<Settings, 'podRuntime' | 'kubeletOf'> {
  const { kubeletPreferredAddressTypes: types, kubeletTls: tls } = config;
  return {
    podRuntime: config.podRuntime ?? {},
    kubeletOf: (node) => ({ scheme: 'https', ...kubeletAddress(node, types), tls }),
  };
}
