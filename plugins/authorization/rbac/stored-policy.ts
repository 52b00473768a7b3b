import type { Plugin, PluginContext } from '../../../runtime/plugin.js';
import type { Scheme } from '../../../runtime/scheme.js';
import { follow } from '../../stored/follow.js';
import type { Lag } from '../../stored/lag.js';
import { storedObject, storedRecords } from '../../stored/objects.js';
import { keyOfObject, kindAt, RBAC_KEYS, servedKinds, type RbacObject } from './objects.js';
import { Policy } from './policy.js';

export type PolicySource = () => Promise<Policy>;

interface Followed {
  readonly lag: Lag;
  policy(): Policy;
}

/** Of a kind that is turned off, stored objects cannot be seen or revoked, so the defaults count instead. */
async function readPolicy(scheme: Scheme, revision: number): Promise<Policy> {
  const served = servedKinds(scheme);
  const policy = new Policy();
  for (const record of await storedRecords(scheme.backend.storage, RBAC_KEYS, revision))
    if (served.has(kindAt(record.key))) policy.put(record.key, storedObject<RbacObject>(record));
  const { defaultObjects } = await import('./defaults/objects.js');
  for (const object of defaultObjects())
    if (!served.has(object.kind)) policy.put(keyOfObject(object), object);
  return policy;
}

/** The policy as it is stored now. It is read when first asked for, and followed while the plugin runs. */
export function storedPolicy(schemeOf: () => Scheme): { current: PolicySource; plugin: Plugin } {
  let running: PluginContext | undefined;
  let followed: Promise<Followed> | undefined;

  async function start(context: PluginContext): Promise<Followed> {
    const scheme = schemeOf();
    const served = servedKinds(scheme);
    let policy = new Policy();
    const lag = await follow(scheme.backend.storage, RBAC_KEYS, context, {
      async onReset(revision) {
        policy = await readPolicy(scheme, revision);
      },
      onChange(key, record) {
        if (!served.has(kindAt(key))) return;
        if (record) policy.put(key, storedObject<RbacObject>(record));
        else policy.remove(key);
      },
      onFailure: forget,
    });
    return { lag, policy: () => policy };
  }

  /** A policy that is no longer followed must decide nothing. */
  function forget(): void {
    followed = undefined;
  }

  async function readOnce(): Promise<Policy> {
    const scheme = schemeOf();
    return readPolicy(scheme, await scheme.backend.storage.revision());
  }

  async function current(): Promise<Policy> {
    if (!running || running.signal.aborted) return readOnce();
    const following = (followed ??= start(running).catch((error: unknown) => {
      forget();
      throw error;
    }));
    const { lag, policy } = await following;
    const behind = lag.over();
    if (behind) await behind;
    return followed === following && !running.signal.aborted ? policy() : readOnce();
  }

  return {
    current,
    plugin: {
      name: 'rbac-policy',
      postStart(context) {
        running = context;
        forget();
      },
    },
  };
}
