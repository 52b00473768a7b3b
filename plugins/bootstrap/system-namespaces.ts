import type { Namespace } from '../../generated/core/v1/types.js';
import type { Loopback } from '../../runtime/loopback.js';
import type { Plugin } from '../../runtime/plugin.js';
import { logRefusal } from './refusal.js';

export const NAMESPACES = { group: '', version: 'v1', plural: 'namespaces' } as const;

const SYSTEM_NAMESPACES = ['default', 'kube-system', 'kube-public', 'kube-node-lease'];

export function systemNamespaces(namespaces: Loopback<Namespace>): Plugin {
  const ensure = async (name: string) =>
    (await namespaces.find({ name })) ??
    namespaces.create({ apiVersion: 'v1', kind: 'Namespace', metadata: { name } });
  return {
    name: 'start-system-namespaces-controller',
    async postStart(context) {
      await Promise.all(
        SYSTEM_NAMESPACES.map((name) => ensure(name).catch(logRefusal(context, `the namespace ${name}`))),
      );
    },
  };
}
