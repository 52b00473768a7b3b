// What the hooks of pods and nodes know of kubelets.
import type { Node } from '../../generated/core/v1/types.js';
import type { Settings } from '../../runtime/registry/rest.js';
import type { Dial } from '../../runtime/http/dial.js';
import type { ProxyTarget } from '../../runtime/streams/hooks.js';
import { lazy } from '../../runtime/values/lazy.js';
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

function lazyKubeletRuntime({ dial, kubeletTimeout: timeout }: KubeletConfig): PodRuntime {
  const load = lazy(async () => (await import('./kubelet-runtime.js')).kubeletRuntime({ dial, timeout }));
  return {
    log: async (pod, context) => (await load()).log(pod, context),
    exec: async (pod, context) => (await load()).exec(pod, context),
    attach: async (pod, context) => (await load()).attach(pod, context),
    portForward: async (pod, context) => (await load()).portForward(pod, context),
  };
}

export function podStreamSettings(config: KubeletConfig): Pick<Settings, 'podRuntime' | 'kubeletOf'> {
  const { kubeletPreferredAddressTypes: types, kubeletTls: tls } = config;
  return {
    podRuntime: config.podRuntime ?? lazyKubeletRuntime(config),
    kubeletOf: (node) => ({ scheme: 'https', ...kubeletAddress(node, types), tls }),
  };
}
