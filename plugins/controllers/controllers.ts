import { setMaxListeners } from 'node:events';
import type { ResourceName } from '../../runtime/loopback.js';
import type { Plugin, PluginContext } from '../../runtime/plugin.js';
import type { Scheme } from '../../runtime/scheme.js';
import { clusterRoleAggregation } from './cluster-role-aggregation.js';
import type { Controller, ControllerContext } from './controller.js';
import { defaultServiceAccount } from './default-service-account.js';
import { Feed } from './feed.js';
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

type FromAdmission = Pick<ControllerContext, 'namespacesRequired' | 'charges'>;

function share(scheme: Scheme, { client, logger }: PluginContext, fromAdmission: FromAdmission) {
  const stopping = new AbortController();
  const { signal } = stopping;
  // Each request under way listens to it.
  setMaxListeners(0, signal);
  const objects = new Objects(scheme, client, signal);
  const { storage } = scheme.backend;
  const context: ControllerContext = {
    client,
    logger,
    signal,
    scheme,
    storage,
    objects,
    feed: new Feed(),
    ...fromAdmission,
  };
  return { context, stopping };
}

/** A plugin for each chosen controller whose kinds are served. They begin to work once the last has started. */
export function controllers(
  scheme: Scheme,
  chosen: readonly ControllerName[],
  fromAdmission: FromAdmission,
): Plugin[] {
  const isServed = (name: ResourceName) =>
    scheme.find(name)?.resources.some(({ plural }) => plural === name.plural);
  const names = chosen.filter((name) => CONTROLLERS[name].needs.every(isServed));
  let shared: ReturnType<typeof share> | undefined;
  return names.map((name) => ({
    name,
    postStart(given) {
      const { context } = (shared ??= share(scheme, given, fromAdmission));
      CONTROLLERS[name].start(context);
      if (name === names.at(-1)) void context.feed.run(context.storage, context.logger, context.signal);
    },
    preShutdown() {
      shared?.stopping.abort();
      shared = undefined;
    },
  }));
}
