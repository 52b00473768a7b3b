import type { Cluster } from './cluster.js';

/** A key may outlive its time by this share of it, up to a minute, so that its lease serves others too. */
const SLACK = 0.05;
const MAX_SLACK_SECONDS = 60;
/** The keys of a lease go in one revision, which should not be huge. */
const KEYS_PER_LEASE = 1000;
/** etcd grants none longer. */
const MAX_SECONDS = 9e9;
/** Unlike times to live, that have a lease at once. */
const MAX_LEASES = 1000;

interface Lease {
  readonly id: Promise<string>;
  /** A key that is written later than this would go too soon. */
  readonly usableUntil: number;
  uses: number;
}

/** Shares etcd's leases between keys that are to expire at about the same time. */
export class Leases {
  readonly #cluster: Cluster;
  readonly #byTtl = new Map<number, Lease>();

  constructor(cluster: Cluster) {
    this.#cluster = cluster;
  }

  /** One that lasts at least `ttl` seconds from now. */
  lasting(ttl: number): Promise<string> {
    const held = this.#byTtl.get(ttl);
    const lease =
      held && performance.now() < held.usableUntil && held.uses < KEYS_PER_LEASE ? held : this.#grant(ttl);
    lease.uses++;
    return lease.id;
  }

  /** For when one may have been revoked. */
  forget(): void {
    this.#byTtl.clear();
  }

  #grant(ttl: number): Lease {
    const slack = Math.ceil(Math.min(ttl * SLACK, MAX_SLACK_SECONDS));
    const request = { TTL: Math.min(ttl + slack, MAX_SECONDS) };
    // A lease that is granted twice only runs out unused.
    const id = this.#cluster
      .read((etcd, options) => etcd.leaseClient.leaseGrant(request, options))
      .then(({ ID }) => ID);
    id.catch(() => this.forget());
    const lease = { id, usableUntil: performance.now() + slack * 1000, uses: 0 };
    if (this.#byTtl.size >= MAX_LEASES) this.forget();
    this.#byTtl.set(ttl, lease);
    return lease;
  }
}
