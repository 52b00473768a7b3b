import type { Container, PodSpec } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import {
  addQuantities,
  compareQuantities,
  parseQuantity,
  quantityOf,
  type Quantity,
} from '../../../runtime/values/quantity.js';

export type Bound = 'requests' | 'limits';

const ZERO = quantityOf(0n);

/**
 * The most that the containers need at once. An init container runs beside the sidecars before it.
 * Of amounts in different notations, the main containers' decides how the total is printed.
 */
export function aggregateResources(
  { containers, initContainers = [] }: PodSpec,
  bound: Bound,
): Map<string, Quantity> {
  const [sidecars, main, peaks] = [
    new Map<string, Quantity>(),
    new Map<string, Quantity>(),
    new Map<string, Quantity>(),
  ];
  const amountsOf = ({ resources }: Container) =>
    Object.entries(resources?.[bound] ?? {}).map(
      ([name, text]) => [name, parseQuantity(String(text))] as const,
    );
  function reach(name: string, total: Quantity): void {
    if (compareQuantities(total, peaks.get(name) ?? total) >= 0) peaks.set(name, total);
  }

  for (const container of initContainers) {
    for (const [name, amount] of amountsOf(container)) {
      const total = addQuantities(sidecars.get(name) ?? ZERO, amount);
      reach(name, total);
      if (container.restartPolicy === 'Always') sidecars.set(name, total);
    }
  }
  for (const [name, amount] of (containers ?? []).flatMap(amountsOf))
    main.set(name, addQuantities(main.get(name) ?? ZERO, amount));
  for (const [name, amount] of main) reach(name, addQuantities(amount, sidecars.get(name) ?? ZERO));
  return peaks;
}
