import { setMaxListeners } from 'node:events';
import type { Scheme } from '../../runtime/scheme.js';
import { FaultError, parseFault, verbsOf, type Fault } from './fault.js';
import { checkReach } from './reach.js';
import type { RequestSummary } from './summary.js';

const MAX_FAULTS = 1000;
const MATCHED_KEYS = ['resource', 'group', 'subresource', 'namespace', 'name', 'user'] as const;

export interface FaultHandle extends Disposable {
  readonly id: string;
  readonly fault: Fault;
  /** How many requests it has hit. */
  readonly fired: number;
  /** Also lets go of the requests that it is delaying. It may be called again. */
  remove(): void;
}

interface Injected {
  readonly fault: Fault;
  readonly removed: AbortSignal;
  fired: number;
}

interface OpenWatch {
  readonly request: RequestSummary;
  end(fault: Fault): void;
}

const endsWatch = ({ type }: Fault): boolean => type === 'dropWatch' || type === 'expireWatch';

function hits({ fault, fired }: Injected, request: RequestSummary): boolean {
  return (
    fired < (fault.times ?? Infinity) &&
    verbsOf(fault).includes(request.verb) &&
    MATCHED_KEYS.every((key) => fault[key] === undefined || fault[key] === request[key])
  );
}

/** The faults of one server, oldest first. */
export class Faults {
  readonly #injected = new Map<FaultHandle, Injected>();
  readonly #watches = new Set<OpenWatch>();
  #scheme: Scheme | undefined;
  #lastId = 0;

  /** Faults are checked against what this scheme serves when they are injected. */
  attach(scheme: Scheme): void {
    this.#scheme = scheme;
  }

  /** Throws a `FaultError` if the fault is malformed or can never fire. */
  inject(input: Fault): FaultHandle {
    const fault = parseFault(input);
    if (this.#scheme) checkReach(fault, this.#scheme);
    this.#makeRoom();
    const removal = new AbortController();
    setMaxListeners(0, removal.signal);
    const injected: Injected = { fault, removed: removal.signal, fired: 0 };
    const remove = () => {
      this.#injected.delete(handle);
      removal.abort();
    };
    const handle: FaultHandle = {
      id: String(++this.#lastId),
      fault: structuredClone(fault),
      get fired() {
        return injected.fired;
      },
      remove,
      [Symbol.dispose]: remove,
    };
    this.#injected.set(handle, injected);
    if (endsWatch(fault)) this.#endWatches(injected);
    return handle;
  }

  /** Includes those that have used up their `times`. */
  list(): FaultHandle[] {
    return [...this.#injected.keys()];
  }

  clear(): void {
    for (const handle of this.list()) handle.remove();
  }

  /** The oldest of the wanted faults that hits the request. It counts as fired. */
  fire(request: RequestSummary, wanted: (fault: Fault) => boolean): Readonly<Injected> | undefined {
    for (const injected of this.#injected.values()) {
      if (!wanted(injected.fault) || !hits(injected, request)) continue;
      injected.fired++;
      return injected;
    }
    return undefined;
  }

  /** Exposes a watch to the faults that come later, until the returned function is called. */
  track(watch: OpenWatch): () => void {
    this.#watches.add(watch);
    return () => void this.#watches.delete(watch);
  }

  #endWatches(injected: Injected): void {
    for (const watch of this.#watches) {
      if (!hits(injected, watch.request)) continue;
      injected.fired++;
      this.#watches.delete(watch);
      watch.end(injected.fault);
    }
  }

  #makeRoom(): void {
    if (this.#injected.size < MAX_FAULTS) return;
    const spent = this.list().find(({ fault, fired }) => fired === fault.times);
    if (!spent) throw new FaultError(`a server holds at most ${MAX_FAULTS} faults; remove some`);
    spent.remove();
  }
}
