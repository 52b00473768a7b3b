import type { ResourceQuota } from '../../generated/core/v1/types.js';
import { qualify, type GroupResource } from '../../runtime/errors/status-error.js';
import type { Resource } from '../../runtime/meta/types.js';
import { ONE } from './amounts.js';
import { deviceClaims, volumeClaims } from './claims.js';
import type { Evaluator, Scope } from './evaluator.js';
import { pods } from './pods.js';
import { services } from './services.js';

const WEIGHED: ReadonlyMap<string, Evaluator> = new Map<string, Evaluator>([
  ['pods', pods],
  ['services', services],
  ['persistentvolumeclaims', volumeClaims],
  ['resourceclaims.resource.k8s.io', deviceClaims],
]);

/** A quota may name these without `count/`. */
const SHORT = ['configmaps', 'replicationcontrollers', 'resourcequotas', 'secrets'];
const EXEMPT = ['events', 'events.events.k8s.io'];

/** Nothing for a resource that no quota limits. */
export function evaluatorOf({ plural, group }: GroupResource): Evaluator | undefined {
  const resource = qualify(plural, group);
  if (EXEMPT.includes(resource)) return undefined;
  const names = [`count/${resource}`, ...SHORT.filter((name) => name === resource)];
  return (
    WEIGHED.get(resource) ?? {
      measures: (name) => names.includes(name),
      usage: () => new Map(names.map((name) => [name, ONE])),
    }
  );
}

export function scopesOf({ spec }: ResourceQuota): Scope[] {
  const plain = (spec?.scopes ?? []).map((scopeName): Scope => ({ scopeName, operator: 'Exists' }));
  return [...plain, ...(spec?.scopeSelector?.matchExpressions ?? [])];
}

export function covers(quota: ResourceQuota, evaluator: Evaluator, object: Resource): boolean {
  return scopesOf(quota).every((scope) => evaluator.isIn?.(scope, object));
}
