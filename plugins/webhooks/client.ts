// Calls the server that a `clientConfig` names, by URL or by Service.
import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { request, type Agent, type RequestOptions } from 'node:https';
import { posix } from 'node:path';
import { urlToHttpOptions } from 'node:url';
import type { WebhookClientConfig as ClientConfig } from '../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import type { Credentials } from '../../runtime/client/credentials.js';
import type { TraceHeaders, Tracer } from '../../runtime/tracer.js';
import { cached } from '../../runtime/values/lazy.js';
import { dialingAgent } from '../dialing/agent.js';
import { readAtMost } from '../dialing/bounded-read.js';
import type { Egress } from '../dialing/egress.js';
import type { ResolveService } from '../dialing/services.js';

export interface Dialing {
  readonly resolveService: ResolveService;
  readonly egress: Egress;
  readonly tracer?: Tracer;
}

interface CallOptions {
  /** A longer answer is an error. */
  readonly maxBytes: number;
  readonly timeoutSeconds?: number;
  readonly credentials?: Partial<Credentials>;
}

async function send(options: RequestOptions, body: string): Promise<IncomingMessage> {
  const outgoing = request(options);
  // Once there is a response, a failure reaches whoever reads that.
  outgoing.on('error', () => {}).end(body);
  try {
    return (await once(outgoing, 'response'))[0];
  } catch (error) {
    // The webhook may close an idle connection just as it is used. Webhooks must bear being asked twice.
    const wasReset = error instanceof Error && 'code' in error && error.code === 'ECONNRESET';
    if (wasReset && outgoing.reusedSocket) return send(options, body);
    throw error;
  }
}

/** The path is cleaned, as kube-apiserver does. envtest counts on that: its URLs have a doubled slash. */
function targetAt(url: URL): RequestOptions {
  const path = posix.resolve(url.pathname.replace(/%2f/gi, '/'));
  return { ...urlToHttpOptions(url), path };
}

/** Connections to webhooks, which outlast changes to the objects that name them. */
export class Webhooks {
  readonly #dialing: Dialing;
  /** By their network, the authorities that they trust and the certificate that they show. */
  readonly #agents = new Map<string, Agent>();

  constructor(dialing: Dialing) {
    this.#dialing = dialing;
  }

  /** Resolves with the body of a successful answer. */
  post(config: ClientConfig, body: string, options: CallOptions): Promise<string> {
    const { url = '', service } = config;
    const address = service ? `${service.name}.${service.namespace}.svc${service.path ?? ''}` : url;
    const call = (trace?: TraceHeaders) => this.#post(config, body, options, trace);
    return this.#dialing.tracer?.webhook(address, call) ?? call();
  }

  async #post(
    config: ClientConfig,
    body: string,
    options: CallOptions,
    trace?: TraceHeaders,
  ): Promise<string> {
    const { maxBytes, timeoutSeconds = 30, credentials: { authorization, cert, key } = {} } = options;
    const { caBundle = '' } = config;
    const network = config.service ? 'cluster' : 'controlplane';
    const agent = cached(this.#agents, network + caBundle + (cert ?? ''), () =>
      dialingAgent({ ca: Buffer.from(caBundle, 'base64'), cert, key }, this.#dialing.egress[network]),
    );
    const target = await this.#targetOf(config);
    const headers = {
      'content-type': 'application/json',
      accept: 'application/json',
      ...(authorization && { authorization }),
      ...trace,
      ...target.headers,
    };
    const path = `${target.path}?timeout=${timeoutSeconds}s`;
    const deadline = new AbortController();
    const { signal } = deadline;
    const timer = setTimeout(() => deadline.abort(), timeoutSeconds * 1000).unref();
    try {
      const response = await send({ ...target, method: 'POST', path, headers, agent, signal }, body);
      const answer = await readAtMost(response, maxBytes);
      if (answer === undefined) throw new Error(`the answer is longer than ${maxBytes} bytes`);
      const { statusCode = 0 } = response;
      if (statusCode >= 200 && statusCode < 300) return answer;
      throw new Error(`the webhook answered ${statusCode}: ${answer.slice(0, 1024)}`);
    } catch (error) {
      throw signal.aborted ? new Error(`no answer within ${timeoutSeconds} seconds`) : error;
    } finally {
      clearTimeout(timer);
    }
  }

  close(): void {
    for (const agent of this.#agents.values()) agent.destroy();
    this.#agents.clear();
  }

  async #targetOf({ url = '', service }: ClientConfig): Promise<RequestOptions> {
    if (!service) return targetAt(new URL(url));
    const { namespace, name, port = 443, path } = service;
    const address = await this.#dialing.resolveService({ namespace, name, port });
    return { ...address, path: path || '/', headers: { host: `${address.servername}:${port}` } };
  }
}
