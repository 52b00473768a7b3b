import type { Logger } from '../../runtime/logger.js';
import type { BuiltInPlugin, PluginContext } from '../../runtime/plugin.js';
import type { Scheme } from '../../runtime/scheme.js';
import { isGlobalUnicast, parseIp, type Cidr } from '../../runtime/values/ip.js';
import { alwaysLeading, type WhileLeading } from './leadership.js';
import { Terms } from './terms.js';

interface ReplicaOptions {
  readonly scheme: Scheme;
  readonly logger: Logger;
  readonly address: string;
  /** Known once the server listens. */
  readonly port: () => number;
  readonly endpointReconcilerType: 'lease' | 'none';
  /** The primary block comes first. */
  readonly serviceClusterIpRange: readonly Cidr[];
}

export interface Replica {
  readonly plugins: readonly BuiltInPlugin[];
  readonly whileLeading: WhileLeading;
}

type Undo = () => Promise<void>;

/** A plugin that undoes its start once, at shutdown or before. */
function undoable(name: string, start: (context: PluginContext) => Promise<Undo>) {
  let pending: Undo | undefined;
  async function preShutdown(): Promise<void> {
    const undo = pending;
    pending = undefined;
    await undo?.();
  }
  return {
    name,
    postStart: async (context: PluginContext) => void (pending = await start(context)),
    preShutdown,
  };
}

/** Endpoints may not hold a loopback or link-local address, and the Service has one IP family. */
function isListed({
  scheme,
  address,
  endpointReconcilerType,
  serviceClusterIpRange,
}: ReplicaOptions): boolean {
  if (endpointReconcilerType === 'none' || !scheme.isFixed({ group: '', plural: 'services' })) return false;
  const ip = parseIp(address);
  return ip !== undefined && isGlobalUnicast(ip) && ip.width === serviceClusterIpRange[0]?.ip.width;
}

/** This server's place among those that share its store. One that shares it with none always leads, and holds no Lease. */
export function replica(options: ReplicaOptions): Replica {
  const { scheme, logger, address, port } = options;
  const { storage } = scheme.backend;
  const terms = storage.catchUp && new Terms(logger);

  const listing = undoable('kubernetes-endpoints', async (context) => {
    const { listAlone, listAmongReplicas } = await import('./membership.js');
    return (terms ? listAmongReplicas : listAlone)(scheme, { address, port: port() }, context);
  });
  const leases =
    terms &&
    undoable('start-kube-apiserver-identity-lease-controller', async (context) => {
      const [{ identityAt, holdIdentity }, { campaign }] = await Promise.all([
        import('./identity.js'),
        import('./election.js'),
      ]);
      const identity = identityAt(address, port());
      const undos = await Promise.all([
        holdIdentity(storage, identity, context),
        campaign(storage, identity.holder, terms, context),
      ]);
      return async () => void (await Promise.all(undos.map((undo) => undo())));
    });

  return {
    plugins: [
      ...(leases ? [leases] : []),
      ...(isListed(options) ? [{ ...listing, shutdownBegins: listing.preShutdown }] : []),
    ],
    whileLeading: terms?.whileLeading ?? alwaysLeading,
  };
}
