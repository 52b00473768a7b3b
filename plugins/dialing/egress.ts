import type { Dial } from '../../runtime/http/dial.js';

/** The networks that a server calls, under the names of Kubernetes' egress selections. */
export const NETWORKS = ['cluster', 'controlplane', 'etcd'] as const;
export type Network = (typeof NETWORKS)[number];

/** How each network is reached. Without a dial, by `net.connect`. */
export type Egress = Readonly<Record<Network, Dial | undefined>> & {
  /** The networks that the egress selector's file names. The others are reached directly. */
  readonly selected: readonly Network[];
};

export const directEgress = (dial: Dial | undefined): Egress => ({
  cluster: dial,
  controlplane: dial,
  etcd: dial,
  selected: [],
});
