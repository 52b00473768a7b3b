import type { Toleration } from '../../generated/definitions/io.k8s.api.core.v1/types.js';

const scopeOf = ({ key = '', effect, operator, value = '' }: Toleration) =>
  JSON.stringify([key, effect, operator === 'Exists' ? null : value]);

const secondsOf = ({ effect, tolerationSeconds }: Toleration) =>
  effect === 'NoExecute' ? (tolerationSeconds ?? Infinity) : Infinity;

/** The scopes that take in all the taints of a toleration, its own among them. */
const scopesAround = (toleration: Toleration) =>
  [toleration.effect, undefined].flatMap((effect) => [
    scopeOf({ ...toleration, effect }),
    scopeOf({ key: toleration.key, operator: 'Exists', effect }),
    scopeOf({ operator: 'Exists', effect }),
  ]);

/** The tolerations in their order, without those that another makes needless. */
export function widestTolerations(tolerations: readonly Toleration[]): Toleration[] {
  const longest = new Map<string, Toleration>();
  for (const each of tolerations) {
    const rival = longest.get(scopeOf(each));
    if (!rival || secondsOf(each) > secondsOf(rival)) longest.set(scopeOf(each), each);
  }
  return tolerations.filter((each) =>
    scopesAround(each).every((scope) => {
      const rival = longest.get(scope);
      return !rival || rival === each || secondsOf(rival) < secondsOf(each);
    }),
  );
}
