import type { OwnerReference } from '../../runtime/meta/types.js';
import { cached } from '../../runtime/values/lazy.js';

interface Dependent {
  readonly key: string;
  readonly namespace: string;
  readonly uid: string;
  readonly owners: readonly OwnerReference[];
}

/** The objects that name one UID as an owner. */
interface Family {
  readonly dependents: Set<Dependent>;
  /** The owner was seen to go. A UID never returns, so this cannot be stale. */
  ownerIsGone?: true;
  /** A reference that was found to lead to the owner, which saves looking again for each sibling. */
  confirmed?: string;
}

/** Who owns whom. It holds only objects that have owners, and of those only the references. */
export class OwnerIndex {
  readonly #byKey = new Map<string, Dependent>();
  readonly #byUid = new Map<string, Dependent>();
  readonly #families = new Map<string, Family>();

  get isEmpty(): boolean {
    return this.#byKey.size === 0;
  }

  at(key: string): Dependent | undefined {
    return this.#byKey.get(key);
  }

  withUid(uid: string): Dependent | undefined {
    return this.#byUid.get(uid);
  }

  familyOf(uid: string): Family | undefined {
    return this.#families.get(uid);
  }

  /** Replaces what is known of a key, and gives what was. */
  put(key: string, dependent: Dependent | undefined): Dependent | undefined {
    const former = this.#byKey.get(key);
    // Joining comes before leaving, so that a family of one outlives its member's update.
    for (const { uid } of dependent?.owners ?? [])
      if (dependent) cached(this.#families, uid, newFamily).dependents.add(dependent);
    if (former) this.#remove(former);
    if (dependent) {
      this.#byKey.set(key, dependent);
      this.#byUid.set(dependent.uid, dependent);
    }
    return former;
  }

  #remove(dependent: Dependent): void {
    this.#byKey.delete(dependent.key);
    this.#byUid.delete(dependent.uid);
    for (const { uid } of dependent.owners) {
      const dependents = this.#families.get(uid)?.dependents;
      if (dependents?.delete(dependent) && dependents.size === 0) this.#families.delete(uid);
    }
  }
}

const newFamily = (): Family => ({ dependents: new Set() });
