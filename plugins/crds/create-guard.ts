import { forbidden, type GroupResource } from '../../runtime/errors/status-error.js';
import type { Backend } from '../../runtime/registry/rest.js';
import type { Storage, StoredRecord } from '../../runtime/storage/storage.js';
import { wrapStorage } from '../../runtime/storage/wrap.js';
import type { Lag } from '../stored/lag.js';

const WHY = 'create not allowed while custom resource definition is terminating';

/** Stands between a CRD's stores and storage, so that no object comes into being behind its deletion. */
export class CreateGuard {
  readonly #resource: GroupResource;
  readonly #lag: Lag;
  readonly #writing = new Set<Promise<unknown>>();
  #closed = false;

  /** `lag` is that of whoever calls `close`. */
  constructor(resource: GroupResource, lag: Lag) {
    this.#lag = lag;
    this.#resource = resource;
  }

  /** Refuses creates from now on. */
  close(): void {
    this.#closed = true;
  }

  /** Resolves once the creates that got through have been stored, or have failed. */
  async settled(): Promise<void> {
    await Promise.allSettled(this.#writing);
  }

  around(backend: Backend): Backend {
    const { admission, storage } = backend;
    return {
      ...backend,
      storage: this.#guarding(storage),
      admission: {
        mutate: (request) => {
          if (request.operation === 'CREATE') this.#check(request.object?.metadata.name ?? '');
          return admission.mutate(request);
        },
        validate: (request) => admission.validate(request),
      },
    };
  }

  #check(nameOrKey: string): void {
    if (this.#closed) throw forbidden(this.#resource, nameOrKey.slice(nameOrKey.lastIndexOf('/') + 1), WHY);
  }

  #track<T>(write: Promise<T>): Promise<T> {
    const forget = () => this.#writing.delete(write);
    this.#writing.add(write);
    write.then(forget, forget);
    return write;
  }

  /** A leader elsewhere cannot wait for this replica's creates, so one that the deletion overtook is taken back. */
  async #confirm(storage: Storage, { key, revision }: StoredRecord): Promise<void> {
    if (!storage.catchUp) return;
    await this.#lag.over();
    if (this.#closed && (await storage.delete(key, revision))) this.#check(key);
  }

  #guarding(storage: Storage): Storage {
    return wrapStorage(storage, {
      create: async (key, content) => {
        this.#check(key);
        const record = await this.#track(storage.create(key, content));
        await this.#confirm(storage, record);
        return record;
      },
      // An apply creates by way of an update.
      guaranteedUpdate: async (key, decide) => {
        const change = await this.#track(
          storage.guaranteedUpdate(key, async (current) => {
            const decision = await decide(current);
            if (!current && typeof decision === 'object') this.#check(key);
            return decision;
          }),
        );
        if (change?.current && !change.previous) await this.#confirm(storage, change.current);
        return change;
      },
    });
  }
}
