import { isIP } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkServerIdentity } from 'node:tls';
import { Channel, ChannelCredentials, type ClientOptions } from '@grpc/grpc-js';
import { Etcd3, type IOptions } from 'etcd3';
import { StatusError } from '../../errors/status-error.js';
import { openRelay } from '../../http/grpc-relay.js';
import type { Dial } from '../../http/dial.js';
import { StorageError } from '../storage.js';

export interface ClusterOptions {
  /** URLs of members, all `http` or all `https`. */
  readonly servers: readonly string[];
  /** PEM. Without an authority, the system's are trusted. */
  readonly tls?: { readonly ca?: string; readonly cert?: string; readonly key?: string };
  readonly dial?: Dial;
}

export interface Member {
  readonly url: string;
  readonly client: Etcd3;
  readonly dialFault?: () => string | undefined;
}

type Call<T> = (client: Etcd3, options: { deadline: number }) => Promise<T>;

/** A member that takes longer over a small read is paused, cut off or without a leader. */
const ATTEMPT_MS = 2000;
/** Long enough to try each member, and for an election. */
export const PATIENCE_MS = 10_000;
const PAUSE_MS = 50;

/** By default etcd3 repeats a failed call, and a repeated write could not tell itself from a rival. */
const ONCE = { execute: (call: () => unknown) => Promise.resolve().then(call) };
// etcd3 uses no other member of a policy.
const NO_RETRIES = { global: ONCE, host: () => ONCE } as unknown as IOptions['faultHandling'];

const CHANNEL = {
  'grpc.max_receive_message_length': -1,
  'grpc.enable_http_proxy': 0,
  'grpc.enable_retries': 0,
  'grpc.enable_channelz': 0,
  'grpc.use_local_subchannel_pool': 1,
  'grpc.max_reconnect_backoff_ms': 1000,
  'grpc.keepalive_time_ms': 30_000,
  'grpc.keepalive_timeout_ms': 10_000,
};

const pem = (text?: string) => (text === undefined ? undefined : Buffer.from(text));

/**
 * gRPC always sends a server name, which TLS forbids to be an address. So it is given one that no host has, and
 * the certificate is held against the address. etcd3 passes on no such check, hence a channel of our own.
 */
function checkingAddress(url: URL, { ca, key, cert }: NonNullable<ClusterOptions['tls']>): ClientOptions {
  const address = url.hostname.replace(/^\[|\]$/g, '');
  if (url.protocol !== 'https:' || !isIP(address)) return {};
  const credentials = ChannelCredentials.createSsl(pem(ca), pem(key), pem(cert), {
    checkServerIdentity: (_, certificate) => checkServerIdentity(address, certificate),
  });
  return {
    'grpc.ssl_target_name_override': 'etcd.invalid',
    channelFactoryOverride: (target, _, options) => new Channel(target, credentials, options),
  };
}

/** Without gRPC's code and its notes on how it resolved the address. */
const reasonOf = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).replace(
    /^\d+ [A-Z_]+: |\s*Resolution note:.*/gs,
    '',
  );

export const unreachable = (why: string) =>
  new StatusError('ServiceUnavailable', `etcd is not available: ${why}`);

/** The errors that are etcd's own verdict, which any other member would give too. */
function refusalOf(error: unknown): Error | undefined {
  const reason = reasonOf(error);
  if (reason.includes('required revision has been compacted')) return new StorageError('Compacted', reason);
  if (/request is too large|message larger than max/.test(reason))
    return new StatusError('RequestEntityTooLarge', 'etcdserver: request is too large');
  if (reason.includes('too many requests'))
    return new StatusError('TooManyRequests', reason, { retryAfterSeconds: 1 });
  if (/database space exceeded|permission denied|user name is empty|lease not found/.test(reason))
    return new StatusError('InternalError', reason);
  return undefined;
}

/** Talks to one member at a time, and turns to the next when that one fails. */
export class Cluster {
  readonly #members: readonly [Member, ...Member[]];
  readonly #closeRelays: () => void;
  #turn = 0;
  #leaving = new AbortController();
  #closed = false;

  private constructor(members: readonly [Member, ...Member[]], closeRelays: () => void) {
    this.#members = members;
    this.#closeRelays = closeRelays;
    this.#turn = Math.floor(Math.random() * members.length);
  }

  static async open({ servers, tls = {}, dial }: ClusterOptions): Promise<Cluster> {
    const urls = servers.map((server) => new URL(server));
    const relays = dial && (await Promise.all(urls.map((url) => openRelay(url, dial))));
    // gRPC takes a missing authority for the system's, though etcd3's types demand one.
    const credentials = {
      rootCertificate: pem(tls.ca) as Buffer,
      certChain: pem(tls.cert),
      privateKey: pem(tls.key),
    };
    const [first, ...others] = urls.map((url, index): Member => {
      const relay = relays?.[index];
      const client = new Etcd3({
        hosts: relay?.target ?? `${url.hostname}:${url.port || (url.protocol === 'https:' ? 443 : 80)}`,
        credentials: url.protocol === 'https:' ? credentials : undefined,
        faultHandling: NO_RETRIES,
        grpcOptions: { ...CHANNEL, ...relay?.naming, ...checkingAddress(url, tls) },
      });
      return { url: url.origin, client, dialFault: relay?.fault };
    });
    if (!first) throw new RangeError('at least one member of etcd must be named');
    return new Cluster([first, ...others], () => relays?.forEach((relay) => relay.close()));
  }

  get member(): Member {
    return this.#members[this.#turn % this.#members.length] ?? this.#members[0];
  }

  /** Aborts when the present member is given up. */
  get leaving(): AbortSignal {
    return this.#leaving.signal;
  }

  /** Does nothing if that turn of a member is already over. */
  giveUp(turn: AbortSignal): void {
    if (turn.aborted) return;
    const last = this.#leaving;
    this.#leaving = new AbortController();
    this.#turn++;
    last.abort();
  }

  /** For a call that may be repeated. */
  read<T>(call: Call<T>, attemptMs = ATTEMPT_MS): Promise<T> {
    return this.#persist(call, attemptMs, () => {});
  }

  /** Is repeated only if it never left this process. */
  write<T>(call: Call<T>): Promise<T> {
    return this.#persist(call, PATIENCE_MS, (reason) => {
      if (reason.startsWith('No connection established')) return;
      throw new StatusError(
        'Timeout',
        `etcd did not confirm the write, which may still take effect: ${reason}`,
      );
    });
  }

  async #persist<T>(call: Call<T>, attemptMs: number, mayRepeat: (reason: string) => void): Promise<T> {
    for (const end = Date.now() + PATIENCE_MS; ; await sleep(PAUSE_MS)) {
      if (this.#closed) throw new StorageError('Closed', 'the storage is closed');
      const { member, leaving } = this;
      try {
        return await call(member.client, { deadline: Date.now() + attemptMs });
      } catch (error) {
        const refusal = refusalOf(error);
        if (refusal) throw refusal;
        this.giveUp(leaving);
        mayRepeat(reasonOf(error));
        if (Date.now() >= end) throw unreachable(member.dialFault?.() ?? reasonOf(error));
      }
    }
  }

  close(): void {
    this.#closed = true;
    this.#leaving.abort();
    for (const { client } of this.#members) client.close();
    this.#closeRelays();
  }
}
