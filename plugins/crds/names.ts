import type { CustomResourceDefinition } from '../../generated/apiextensions.k8s.io/v1/types.js';
import { quote } from '../../runtime/values/quote.js';

export type Names = CustomResourceDefinition['spec']['names'];

export interface NameConflict {
  readonly reason: string;
  readonly message: string;
}

/** Holds the names of the kinds that the server was started with. */
const FIXED = Symbol('fixed');

/** The names that compete. Of several conflicts, the last is reported. */
const CONTESTED = [
  { key: 'plural', space: 'resource', reason: 'PluralConflict' },
  { key: 'singular', space: 'resource', reason: 'SingularConflict' },
  { key: 'shortNames', space: 'resource', reason: 'ShortNamesConflict' },
  { key: 'kind', space: 'kind', reason: 'KindConflict' },
  { key: 'listKind', space: 'kind', reason: 'ListKindConflict' },
] as const;

type Contested = (typeof CONTESTED)[number];
type AnyNames = { readonly [Key in Contested['key']]?: string | readonly string[] };
export type FixedNames = AnyNames & { readonly kind: string };

const valuesOf = (names: AnyNames, { key }: Contested) => [names[key] || []].flat();
const claimsOf = (names: AnyNames) =>
  CONTESTED.flatMap((each) => valuesOf(names, each).map((name) => `${each.space}/${name}`));

/** Who holds each name in one group. */
export class GroupNames {
  readonly #holders = new Map<string, string | symbol>();
  readonly #held = new Map<string, readonly string[]>();

  constructor(fixed: readonly FixedNames[]) {
    const claims = fixed.flatMap((names) => claimsOf({ ...names, listKind: `${names.kind}List` }));
    for (const claim of claims) this.#holders.set(claim, FIXED);
  }

  /** Replaces what a CRD holds with those of `names` that are free, and says whether that released any. */
  hold(crd: string, names: AnyNames): boolean {
    const former = this.#held.get(crd) ?? [];
    for (const claim of former) this.#holders.delete(claim);
    const claims = claimsOf(names).filter((claim) => !this.#holders.has(claim));
    for (const claim of claims) this.#holders.set(claim, crd);
    if (claims.length > 0) this.#held.set(crd, claims);
    else this.#held.delete(crd);
    return former.some((claim) => !this.#holders.has(claim));
  }

  /** Where a wanted name is taken, a CRD keeps the one that it had, if that is still its own. */
  negotiate(crd: string, wanted: Names, had: AnyNames): { accepted: Names; conflict?: NameConflict } {
    const accepted: Names = { plural: '', kind: '', categories: wanted.categories };
    let conflict: NameConflict | undefined;
    for (const contested of CONTESTED) {
      const objections = this.#objections(crd, wanted, contested);
      const granted = [wanted, had].find((names) => this.#objections(crd, names, contested).length === 0);
      if (granted?.[contested.key]) Object.assign(accepted, { [contested.key]: granted[contested.key] });
      if (objections.length === 0) continue;
      const message = objections.length > 1 ? `[${objections.join(', ')}]` : objections.join('');
      conflict = { reason: contested.reason, message };
    }
    return { accepted, conflict };
  }

  #objections(crd: string, names: AnyNames, contested: Contested): string[] {
    return valuesOf(names, contested).flatMap((name) => {
      const holder = this.#holders.get(`${contested.space}/${name}`) ?? crd;
      if (holder === crd) return [];
      return `${quote(name)} is already in use${holder === FIXED ? ' by a built-in or generated kind' : ''}`;
    });
  }
}
