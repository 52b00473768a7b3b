import { setMaxListeners } from 'node:events';
import type { ResourceName } from '../../runtime/loopback.js';
import type { Plugin, PluginContext } from '../../runtime/plugin.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { WhileLeading } from '../replicas/leadership.js';
import { clusterRoleAggregation } from './cluster-role-aggregation.js';
import type { Controller, ControllerContext } from './controller.js';
import { defaultServiceAccount } from './default-service-account.js';
import { Feed } from '../stored/feed.js';
import { garbageCollector } from './garbage-collector.js';
import type { ControllerName } from './names.js';
import { namespaceDeletion } from './namespace-deletion.js';
import { Objects } from './objects.js';
import { quotaUsage } from './quota-usage.js';
import { attributesClassProtection, claimProtection, volumeProtection } from './storage-protection.js';

const CONTROLLERS: Record<ControllerName, Controller> = {
  'garbage-collector-controller': garbageCollector,
  'namespace-controller': namespaceDeletion,
  'serviceaccount-controller': defaultServiceAccount,
  'clusterrole-aggregation-controller': clusterRoleAggregation,
  'persistentvolumeclaim-protection-controller': claimProtection,
  'persistentvolume-protection-controller': volumeProtection,
  'resourcequota-controller': quotaUsage,
  'volumeattributesclass-protection-controller': attributesClassProtection,
};

type FromServer = Pick<
  ControllerContext,
  'namespacesRequired' | 'namespaceDelayMs' | 'charges' | 'clock' | 'track'
>;

function start(scheme: Scheme, names: readonly ControllerName[], given: PluginContext & FromServer): void {
  const { client, logger, signal } = given;
  const { storage } = scheme.backend;
  const feed = new Feed();
  const objects = new Objects(scheme, client, signal);
  for (const name of names) CONTROLLERS[name].start({ ...given, scheme, storage, objects, feed });
  void feed.run(storage, logger, signal);
}

/** A plugin for each chosen controller whose kinds are served. They work on the leader, once the last has started. */
export function controllers(
  scheme: Scheme,
  chosen: readonly ControllerName[],
  fromServer: FromServer,
  whileLeading: WhileLeading,
): Plugin[] {
  const isServed = (name: ResourceName) =>
    scheme.find(name)?.resources.some(({ plural }) => plural === name.plural);
  const names = chosen.filter((name) => CONTROLLERS[name].needs.every(isServed));
  let stopping: AbortController | undefined;
  return names.map((name) => ({
    name,
    postStart(context) {
      if (name !== names.at(-1)) return;
      stopping = new AbortController();
      // Each request under way listens to it.
      setMaxListeners(0, stopping.signal);
      return whileLeading(stopping.signal, (signal) =>
        start(scheme, names, { ...context, ...fromServer, signal }),
      );
    },
    preShutdown: () => stopping?.abort(),
  }));
}
