import { forbidden, type GroupResource } from '../../runtime/errors/status-error.js';
import type { Backend } from '../../runtime/registry/rest.js';
import type { Storage } from '../../runtime/storage/storage.js';

const WHY = 'create not allowed while custom resource definition is terminating';

/** Stands between a CRD's stores and storage, so that no object comes into being behind its deletion. */
export class CreateGuard {
  readonly #resource: GroupResource;
  readonly #writing = new Set<Promise<unknown>>();
  #closed = false;

  constructor(resource: GroupResource) {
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

  #guarding(storage: Storage): Storage {
    return {
      create: async (key, content) => {
        this.#check(key);
        return this.#track(storage.create(key, content));
      },
      // An apply creates by way of an update.
      guaranteedUpdate: (key, decide) =>
        this.#track(
          storage.guaranteedUpdate(key, async (current) => {
            const decision = await decide(current);
            if (!current && typeof decision === 'object') this.#check(key);
            return decision;
          }),
        ),
      revision: () => storage.revision(),
      get: (key) => storage.get(key),
      holderOf: (claim) => storage.holderOf(claim),
      list: (prefix, range) => storage.list(prefix, range),
      count: (prefix, snapshot) => storage.count(prefix, snapshot),
      delete: (key, revision) => storage.delete(key, revision),
      watch: (prefix, range) => storage.watch(prefix, range),
      compact: (revision) => storage.compact(revision),
      close: () => storage.close(),
    };
  }
}
