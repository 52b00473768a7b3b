import type { ScopedResourceSelectorRequirement } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import type { Resource } from '../../runtime/meta/types.js';
import type { Amounts } from './amounts.js';

export type Scope = ScopedResourceSelectorRequirement;

/** Says what the objects of one resource take of a quota. */
export interface Evaluator<T extends Resource = Resource> {
  /** Whether such objects count towards this name of a quota's `hard`. */
  measures(name: string): boolean;
  usage(object: T, now: number): Amounts;
  /** Without it, a quota that has scopes covers none of the objects. */
  isIn?(scope: Scope, object: T): boolean;
  /** Whether this update is charged. Without it, usage is the same for all objects and at all times. */
  weighsUpdate?(subresource: string, object: T, old: T): boolean;
  /** What the object fails to say, where a quota limits these names. */
  omissions?(names: readonly string[], object: T): string | undefined;
  /** When the object's usage ends without any write. */
  lapsesAt?(object: T): number | undefined;
}

/** Whether any of an object's classes, or the lack of one, satisfies the scope. */
export function selectsClass(
  { operator, values = [] }: Scope,
  classes: readonly (string | undefined)[],
): boolean {
  const named = classes.flatMap((name) => name || []);
  if (operator === 'Exists') return named.length > 0;
  if (operator === 'DoesNotExist') return named.length === 0;
  if (operator === 'In') return named.some((name) => values.includes(name));
  return named.length === 0 || named.some((name) => !values.includes(name));
}
