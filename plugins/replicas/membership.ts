// Who is listed behind the `kubernetes` Service. Each function resolves with the way to leave.
import type { PluginContext } from '../../runtime/plugin.js';
import type { Scheme } from '../../runtime/scheme.js';
import { follow } from '../stored/follow.js';
import { storedRecords } from '../stored/objects.js';
import { publishEndpoints, type Member } from './endpoints.js';
import { Routine } from './routine.js';
import { Silence } from './silence.js';

/** Not the identity Leases: whoever may write a Lease must not be able to draw the API's traffic. */
const MEMBER_KEYS = '/replicas/';
const RENEW_MS = 5000;
const DEAD_AFTER_MS = 15_000;
const WHAT = "keep the kubernetes Service's endpoints";

const familyOf = ({ address }: Member) => (address.includes(':') ? 'IPv6' : 'IPv4');

/** It writes only when something has changed the objects. */
export async function listAlone(scheme: Scheme, self: Member, context: PluginContext) {
  const publish = (members: Member[]) => publishEndpoints(scheme, familyOf(self), async () => members);
  const routine = new Routine(context, WHAT, RENEW_MS, () => publish([self]));
  await routine.run();
  return () => routine.stop().then(() => publish([]));
}

/** Every replica derives the same objects from the same keys, so this needs no leader. */
export async function listAmongReplicas(scheme: Scheme, self: Member, context: PluginContext) {
  const { storage } = scheme.backend;
  const ownKey = `${MEMBER_KEYS}${self.address},${self.port}`;
  const content = { value: Buffer.from(JSON.stringify(self)), fingerprint: '' };
  const silence = new Silence();
  const records = async () => storedRecords(storage, MEMBER_KEYS, await storage.revision());
  const publish = () =>
    publishEndpoints(scheme, familyOf(self), async () =>
      // Only this function writes these keys.
      (await records()).map(({ value }) => JSON.parse(value.toString()) as Member),
    );

  const publishing = new Routine(context, WHAT, RENEW_MS, async () => {
    for (const record of await records())
      if (silence.of(record) >= DEAD_AFTER_MS) await storage.delete(record.key, record.revision);
    await publish();
  });
  const renewing = new Routine(context, 'renew the address of this replica', RENEW_MS, async () => {
    await storage.guaranteedUpdate(ownKey, async () => content);
  });
  await renewing.run();
  await follow(storage, MEMBER_KEYS, context, {
    onReset: () => publishing.run(),
    onChange(key, record) {
      if (!record) silence.forget(key);
      void publishing.run();
    },
  });
  return async () => {
    await Promise.all([renewing.stop(), publishing.stop()]);
    await storage.guaranteedUpdate(ownKey, async (record) => (record ? 'delete' : 'keep'));
    await publish();
  };
}
