import { setMaxListeners } from 'node:events';
import { request, type Agent } from 'node:https';
import { answerOf, authorityOf, type Answer, type Outgoing } from '../../runtime/http/forward.js';
import { dialingAgent, type Trust } from '../dialing/agent.js';
import type { Dial } from '../../runtime/http/dial.js';
import type { ResolveService, ServiceReference } from '../dialing/services.js';

export interface Network {
  readonly resolve: ResolveService;
  readonly dial: Dial | undefined;
  /** The client certificate by which an extension server knows that it may believe the identity headers. */
  readonly proxyClient: () => Promise<Pick<Trust, 'cert' | 'key'>>;
}

/** A request that got no answer. */
export class Unreachable extends Error {
  readonly url: string;

  constructor(url: string, message: string) {
    super(message);
    this.url = url;
  }
}

/** The way to one extension server. It follows no redirect. */
export class Connection {
  readonly service: ServiceReference;
  readonly #trust: Trust;
  readonly #network: Network;
  readonly #closing = new AbortController();
  #agent: Agent | undefined;

  constructor(service: ServiceReference, trust: Trust, network: Network) {
    this.service = service;
    this.#trust = trust;
    this.#network = network;
    setMaxListeners(0, this.closed);
  }

  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  async send(outgoing: Outgoing): Promise<Answer & { readonly url: string }> {
    const { body, ...options } = outgoing;
    const address = await this.#network.resolve(this.service);
    const certificate = await this.#network.proxyClient();
    this.closed.throwIfAborted();
    this.#agent ??= dialingAgent({ ...this.#trust, ...certificate }, this.#network.dial);
    const url = `https://${authorityOf(address)}${options.path}`;
    const sent = request({ ...address, ...options, agent: this.#agent });
    try {
      return { url, ...(await answerOf(sent, body)) };
    } catch (error) {
      // Node's own errors have this form.
      const { code, message } = error as NodeJS.ErrnoException;
      // The server may close an idle connection just as it is used again. Only a read is safe to repeat.
      if (sent.reusedSocket && code === 'ECONNRESET' && options.method === 'GET' && !body)
        return this.send(outgoing);
      throw new Unreachable(url, options.signal.aborted ? 'no answer in time' : message || String(code));
    }
  }

  close(): void {
    this.#closing.abort();
    this.#agent?.destroy();
  }
}
