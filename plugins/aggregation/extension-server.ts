import { PRIVILEGED_GROUP } from '../../runtime/access.js';
import { parseJson } from '../../runtime/codecs/json.js';
import type { RemoteDescription } from '../../runtime/discovery/listing.js';
import { messageOf } from '../../runtime/errors/message.js';
import type { Logger } from '../../runtime/logger.js';
import { rootPathOf, type GroupVersion } from '../../runtime/meta/types.js';
import type { Storage } from '../../runtime/storage/storage.js';
import { digest } from '../../runtime/values/digest.js';
import { readAtMost } from '../dialing/bounded-read.js';
import { faultOfService, PASSED, unavailable, type Availability } from './availability.js';
import { Unreachable, type Connection } from './connection.js';
import { identityHeaders } from './headers.js';
import { discoveredResources } from './remote-discovery.js';
import { partOfV2 } from './remote-openapi.js';

const AGGREGATOR = { name: 'system:kube-aggregator', groups: [PRIVILEGED_GROUP] };

const limits = {
  answerMs: 5000,
  documentBytes: 32 * 1024 * 1024,
  /** Between checks. After a failure the wait starts short, and doubles up to this. */
  intervalMs: 30_000,
  firstRetryMs: 250,
};

interface Observer {
  readonly storage: Storage;
  readonly logger: Logger;
  onChecked(found: Availability): Promise<void>;
  onDescribed(): void;
}

/** Keeps checking on the server of one group version, and remembers what it says of itself. */
export class ExtensionServer {
  readonly connection: Connection;
  description: RemoteDescription = { resources: [], stale: true };
  readonly home: GroupVersion;
  readonly #root: string;
  readonly #observer: Observer;
  /** The tag and the digest of what was last read from each path. */
  readonly #seen = new Map<string, { etag?: string; hash: string }>();
  #timer: NodeJS.Timeout | undefined;
  #failures = 0;
  #state: 'idle' | 'checking' | 'outdated' = 'idle';
  #readingOpenApi = false;

  constructor(home: GroupVersion, connection: Connection, observer: Observer) {
    this.connection = connection;
    this.home = home;
    this.#root = `/${rootPathOf(home)}`;
    this.#observer = observer;
    connection.closed.addEventListener('abort', () => clearTimeout(this.#timer));
  }

  /** Now, or as soon as the check under way has ended. */
  check(): void {
    if (this.#state === 'idle') void this.#run();
    else this.#state = 'outdated';
  }

  async #run(): Promise<void> {
    clearTimeout(this.#timer);
    this.#state = 'checking';
    const passed = await this.#checkOnce().catch((error: unknown) =>
      this.#report('could not check an APIService', error),
    );
    this.#failures = passed ? 0 : this.#failures + 1;
    this.#planNext();
  }

  #planNext(): void {
    if (this.connection.closed.aborted) return;
    if (this.#state === 'outdated') return void this.#run();
    this.#state = 'idle';
    const retry = this.#failures > 0 ? limits.firstRetryMs * 2 ** (this.#failures - 1) : Infinity;
    this.#timer = setTimeout(() => this.check(), Math.min(retry, limits.intervalMs)).unref();
  }

  async #checkOnce(): Promise<boolean> {
    const found =
      (await faultOfService(this.#observer.storage, this.connection.service)) ?? (await this.#discover());
    if (this.connection.closed.aborted) return false;
    if (found === PASSED) void this.#readOpenApi();
    else if (!this.description.stale) this.#describe({ stale: true });
    await this.#observer.onChecked(found);
    return found === PASSED;
  }

  async #discover(): Promise<Availability> {
    try {
      const { url, status, text } = await this.#get(this.#root);
      if (status < 200 || status > 299) throw new Unreachable(url, `bad status from ${url}: ${status}`);
      const resources = discoveredResources(text, this.home);
      const update = { resources: resources ?? this.description.resources, stale: !resources };
      if (
        update.stale !== this.description.stale ||
        digest(update.resources) !== digest(this.description.resources)
      )
        this.#describe(update);
      return PASSED;
    } catch (error) {
      const source = error instanceof Unreachable ? error.url : this.#root;
      return unavailable(
        'FailedDiscoveryCheck',
        `failing or missing response from ${source}: ${messageOf(error)}`,
      );
    }
  }

  async #readOpenApi(): Promise<void> {
    if (this.#readingOpenApi) return;
    this.#readingOpenApi = true;
    await Promise.all([
      this.#readChanged(`/openapi/v3${this.#root}`, async (text, hash) => {
        parseJson(text);
        return { openApiV3: { hash, body: Buffer.from(text) } };
      }),
      this.#readChanged('/openapi/v2', async (text, hash) => ({
        openApiV2: { hash, ...(await partOfV2(parseJson(text), this.#root)) },
      })),
    ]);
    this.#readingOpenApi = false;
  }

  /** A document that cannot be had or used leaves the last one in place. */
  async #readChanged(
    path: string,
    read: (text: string, hash: string) => Promise<Partial<RemoteDescription>>,
  ) {
    const last = this.#seen.get(path);
    try {
      const { status, text, etag } = await this.#get(path, last?.etag);
      if (status !== 200) return;
      const hash = digest(text);
      this.#seen.set(path, { etag, hash });
      if (hash !== last?.hash) this.#describe(await read(text, hash));
    } catch (error) {
      if (!(error instanceof Unreachable))
        this.#report(`could not use ${path} of an extension server`, error);
    }
  }

  async #get(path: string, etag?: string) {
    const headers = {
      accept: 'application/json',
      ...identityHeaders(AGGREGATOR),
      ...(etag && { 'if-none-match': etag }),
    };
    const signal = AbortSignal.timeout(limits.answerMs);
    const { url, response, upgraded } = await this.connection.send({ method: 'GET', path, headers, signal });
    upgraded?.destroy();
    const text = await readAtMost(response, limits.documentBytes);
    if (text === undefined) throw new Error(`the answer is over ${limits.documentBytes} bytes`);
    return { url, status: response.statusCode ?? 0, etag: response.headers.etag, text };
  }

  #describe(update: Partial<RemoteDescription>): void {
    this.description = { ...this.description, ...update };
    this.#observer.onDescribed();
  }

  #report(message: string, error: unknown): void {
    if (!this.connection.closed.aborted) this.#observer.logger.error(message, { path: this.#root, error });
  }
}
