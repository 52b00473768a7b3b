import type { User } from '../../../runtime/access.js';
import { cached } from '../../../runtime/values/lazy.js';
import { quote } from '../../../runtime/values/quote.js';
import { storageKey, type PolicyRule, type RbacObject, type Subject } from './objects.js';
import { compileRule, type Right } from './rules.js';

interface Role {
  readonly rules: readonly PolicyRule[];
  allows(right: Right): boolean;
}

/** What one binding gives to one of its subjects. */
export interface Grant {
  readonly roleKey: string;
  readonly roleRef: { readonly kind: string; readonly name: string };
  /** Why a request that it allows is allowed. */
  readonly reason: string;
}

function roleOf(rules: readonly PolicyRule[]): Role {
  let tests: ReturnType<typeof compileRule>[] | undefined;
  return { rules, allows: (right) => (tests ??= rules.map(compileRule)).some((allows) => allows(right)) };
}

/** The length keeps any namespace and name from passing for another pair. */
const holderKey = (namespace: string, kind: 'User' | 'Group', name: string) =>
  `${namespace.length}:${namespace}${kind}:${name}`;

/** Where a subject's grants are filed, and what a reason calls it. */
function identify({ kind, name, namespace }: Subject, scope: string) {
  if (kind === 'User' || kind === 'Group') return { holder: holderKey(scope, kind, name), shown: name };
  const home = namespace || scope;
  return {
    holder: holderKey(scope, 'User', `system:serviceaccount:${home}:${name}`),
    shown: `${name}/${home}`,
  };
}

/** Roles by key, and bindings by namespace and subject, so that a decision reads only the user's own. */
export class Policy {
  readonly #roles = new Map<string, Role>();
  /** By holder, then by the key of the binding. */
  readonly #grants = new Map<string, Map<string, Grant>>();
  /** By the key of the binding. */
  readonly #holders = new Map<string, string[]>();

  put(key: string, { kind, metadata, rules, roleRef, subjects = [] }: RbacObject): void {
    this.remove(key);
    if (!roleRef) return void this.#roles.set(key, roleOf(rules ?? []));
    const { namespace = '', name = '' } = metadata;
    const roleKey = storageKey(roleRef.kind, namespace, roleRef.name);
    const binding = `${kind} ${quote(namespace ? `${name}/${namespace}` : name)}`;
    const allowed = `RBAC: allowed by ${binding} of ${roleRef.kind} ${quote(roleRef.name)}`;
    const holders = subjects.map((subject) => {
      const { holder, shown } = identify(subject, namespace);
      const reason = `${allowed} to ${subject.kind} ${quote(shown)}`;
      const grants = cached(this.#grants, holder, () => new Map<string, Grant>());
      grants.set(key, { roleKey, roleRef, reason });
      return holder;
    });
    this.#holders.set(key, holders);
  }

  remove(key: string): void {
    this.#roles.delete(key);
    for (const holder of this.#holders.get(key) ?? []) {
      const grants = this.#grants.get(holder);
      if (grants?.delete(key) && grants.size === 0) this.#grants.delete(holder);
    }
    this.#holders.delete(key);
  }

  role(key: string): Role | undefined {
    return this.#roles.get(key);
  }

  /** Those of the cluster come first. A binding counts once, however many of its subjects the user is. */
  grantsOf({ name, groups }: User, namespace: string): Grant[] {
    const found = new Map<string, Grant>();
    const collect = (holder: string) =>
      this.#grants.get(holder)?.forEach((grant, key) => found.has(key) || found.set(key, grant));
    for (const scope of namespace ? ['', namespace] : ['']) {
      collect(holderKey(scope, 'User', name));
      for (const group of groups) collect(holderKey(scope, 'Group', group));
    }
    return [...found.values()];
  }

  /** With the roles that the user is bound to and that do not exist. */
  rulesOf(user: User, namespace: string): { rules: PolicyRule[]; absent: Grant['roleRef'][] } {
    const grants = this.grantsOf(user, namespace);
    return {
      rules: grants.flatMap(({ roleKey }) => this.role(roleKey)?.rules ?? []),
      absent: grants.filter(({ roleKey }) => !this.role(roleKey)).map(({ roleRef }) => roleRef),
    };
  }
}
