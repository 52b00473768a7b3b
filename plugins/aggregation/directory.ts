import type { APIService } from '../../generated/apiregistration.k8s.io/v1/types.js';
import type { Listing } from '../../runtime/discovery/listing.js';
import type { PluginContext } from '../../runtime/plugin.js';
import { prefixOf } from '../../runtime/registry/collection.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Storage, StoredRecord } from '../../runtime/storage/storage.js';
import { deepEqual } from '../../runtime/values/json.js';
import { serviceOfSlice, SERVICES_PREFIX, SLICES_PREFIX } from '../dialing/services.js';
import { storedObject, storedRecords } from '../stored/objects.js';
import type { WhileLeading } from '../replicas/leadership.js';
import { availabilityOf, LOCAL, type Availability } from './availability.js';
import { Connection, type Network } from './connection.js';
import { ExtensionServer } from './extension-server.js';
import { follow } from '../stored/follow.js';
import { Lag } from '../stored/lag.js';
import { API_SERVICES, isManaged, localListings } from './local-services.js';
import { Registrar } from './registrar.js';
import { writeAvailability } from './writes.js';

const PREFIX = prefixOf({ resource: API_SERVICES, namespaced: false });

export interface AggregationOptions extends Network {
  readonly scheme: Scheme;
  readonly storage: Storage;
  readonly whileLeading: WhileLeading;
}

/** Nothing else could undo a mistake that sent the core group or APIServices themselves away. */
function destinationOf({ spec }: APIService) {
  if (!spec?.service || !spec.group || spec.group === API_SERVICES.group) return undefined;
  const { namespace = '', name = '', port = 443 } = spec.service;
  return {
    service: { namespace, name, port },
    caBundle: spec.caBundle ?? '',
    insecure: spec.insecureSkipTLSVerify ?? false,
  };
}

/** The stored APIServices and their extension servers, for as long as the plugin runs. */
export class Directory {
  /** Only the leader has one. Replicas that differ in their groups or their network would undo each other's writes. */
  registrar: Registrar | undefined;
  lag = new Lag();
  readonly #options: AggregationOptions;
  readonly #context: PluginContext;
  readonly #stored = new Map<string, APIService>();
  readonly #servers = new Map<string, ExtensionServer>();
  #followsServices = false;

  constructor(options: AggregationOptions, context: PluginContext) {
    this.#options = options;
    this.#context = context;
  }

  async start(): Promise<void> {
    const { scheme, storage } = this.#options;
    const { signal } = this.#context;
    signal.addEventListener('abort', () => this.#servers.forEach(({ connection }) => connection.close()));
    this.lag = await follow(storage, PREFIX, this.#context, {
      onReset: async (revision) => {
        const records = new Map(
          (await storedRecords(storage, PREFIX, revision)).map((each) => [
            each.key.slice(PREFIX.length),
            each,
          ]),
        );
        if (signal.aborted) return;
        for (const name of new Set([...this.#stored.keys(), ...records.keys()]))
          this.#put(name, records.get(name));
      },
      onChange: (key, current) => this.#put(key.slice(PREFIX.length), current),
    });
    this.#register();
    scheme.onChange(() => this.registrar?.schedule(), signal);
    await this.#options.whileLeading(signal, (term) => this.#lead(term));
  }

  #lead(term: AbortSignal): void {
    const registrar = new Registrar(this.#options.scheme, this.#stored, this.#context);
    this.registrar = registrar;
    term.addEventListener('abort', () => {
      this.registrar = undefined;
      void registrar.stop();
    });
    registrar.schedule();
    for (const name of this.#stored.keys()) this.#check(name);
  }

  #check(name: string): void {
    const server = this.#servers.get(name);
    if (server) server.check();
    else this.#record(name, LOCAL).catch(this.#report);
  }

  async #record(name: string, found: Availability): Promise<void> {
    const object = this.#stored.get(name);
    if (object && this.registrar)
      await writeAvailability(this.#context.client, object, found, this.#options.scheme.backend.now());
  }

  /** Whether any group version is served elsewhere. */
  get hasServers(): boolean {
    return this.#servers.size > 0;
  }

  /** Nothing if this server answers for the APIService of that name. */
  route(name: string): { connection: Connection; available: boolean } | undefined {
    const [server, object] = [this.#servers.get(name), this.#stored.get(name)];
    return (
      server &&
      object && { connection: server.connection, available: availabilityOf(object)?.status === 'True' }
    );
  }

  #put(name: string, record: StoredRecord | undefined): void {
    const [last, object] = [this.#stored.get(name), record && storedObject<APIService>(record)];
    if (object) this.#stored.set(name, object);
    else this.#stored.delete(name);
    if (!deepEqual(last && destinationOf(last), object && destinationOf(object))) {
      this.#servers.get(name)?.connection.close();
      this.#servers.delete(name);
      if (object) this.#connect(name, object);
      this.#register();
    }
    this.#check(name);
    this.registrar?.schedule();
    this.#announce();
  }

  #connect(name: string, object: APIService): void {
    const destination = destinationOf(object);
    if (!destination) return;
    const { service, caBundle, insecure } = destination;
    const { group = '', version = '' } = object.spec ?? {};
    const connection = new Connection(
      service,
      { ca: Buffer.from(caBundle, 'base64'), insecure },
      this.#options,
    );
    const server = new ExtensionServer({ group, version }, connection, {
      storage: this.#options.storage,
      logger: this.#context.logger,
      onChecked: (found) => this.#record(name, found),
      onDescribed: () => this.#announce(),
    });
    this.#servers.set(name, server);
    if (!this.#followsServices) this.#followServices();
  }

  /** Begins with the first extension server, so that writes to Services cost nothing until then. */
  #followServices(): void {
    this.#followsServices = true;
    const followAll = (prefix: string, serviceOf: (record: StoredRecord) => string | undefined) =>
      follow(this.#options.storage, prefix, this.#context, {
        onReset: () => this.#servers.forEach((server) => server.check()),
        onChange: (key, ...records) => {
          for (const server of this.#servers.values()) {
            const { namespace, name } = server.connection.service;
            if (
              key.startsWith(`${prefix}${namespace}/`) &&
              records.some((each) => each && serviceOf(each) === name)
            )
              server.check();
          }
        },
      }).catch(this.#report);
    void followAll(SERVICES_PREFIX, ({ key }) => key.split('/').at(-1));
    void followAll(SLICES_PREFIX, serviceOfSlice);
  }

  /** Lets the deletion of a namespace find the other servers. */
  #register(): void {
    const versions = [...this.#servers.values()].map(({ home }) => ({ ...home, resources: [] }));
    this.#options.scheme.put(PREFIX, versions);
  }

  #announce(): void {
    const { scheme } = this.#options;
    scheme.announce(() => [...localListings(scheme), ...this.#listings()]);
  }

  *#listings(): Generator<Listing> {
    for (const [name, object] of this.#stored) {
      const { group = '', version = '', groupPriorityMinimum = 0, versionPriority = 0 } = object.spec ?? {};
      const remote = this.#servers.get(name)?.description;
      // One that is about to be deleted must not keep its group in discovery.
      if (!remote && isManaged(object, true) && !this.#options.scheme.find({ group, version })) continue;
      yield { group, version, groupPriority: groupPriorityMinimum, versionPriority, remote };
    }
  }

  readonly #report = (error: unknown): void => {
    if (!this.#context.signal.aborted) this.#context.logger.error('could not check an APIService', { error });
  };
}
