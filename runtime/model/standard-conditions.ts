// What `x-kindsmith-conditions` stands for.
import { metaDefinitions, metaRef } from '../meta/definitions.js';
import { resolve } from '../schema/link.js';
import type { Schema } from '../schema/schema.js';
import type { Place } from './problems.js';

const DNS_LABEL = '[a-z0-9]([-a-z0-9]*[a-z0-9])?';

const BOUNDS: Readonly<Record<string, Schema>> = {
  type: {
    maxLength: 316,
    pattern: `^(${DNS_LABEL}(\\.${DNS_LABEL})*/)?(([A-Za-z0-9][-A-Za-z0-9_.]*)?[A-Za-z0-9])$`,
  },
  status: { enum: ['True', 'False', 'Unknown'] },
  observedGeneration: { minimum: 0 },
  lastTransitionTime: {
    description: 'When the status last changed. Left out, it is set by the server.',
    'x-kindsmith-zero': 'omit',
  },
  reason: { minLength: 1, maxLength: 1024, pattern: '^[A-Za-z]([A-Za-z0-9_,:]*[A-Za-z0-9_])?$' },
  message: { maxLength: 32768 },
};

function conditionSchema(): Schema {
  const { description, properties = {} } = resolve(metaRef('Condition'), metaDefinitions);
  const bounded = Object.entries(properties).map(
    ([name, node]) => [name, { ...node, ...BOUNDS[name] }] as const,
  );
  const required = ['type', 'status', 'reason', 'message'];
  return { type: 'object', description, properties: Object.fromEntries(bounded), required };
}

const LIST = {
  type: 'array',
  'x-kubernetes-list-type': 'map',
  'x-kubernetes-list-map-keys': ['type'],
  'x-kubernetes-patch-strategy': 'merge',
  'x-kubernetes-patch-merge-key': 'type',
} satisfies Schema;

/** Writes out the schema of a list of conditions. What the author wrote must agree with it. */
export function expandConditions(written: Schema, place: Place): Schema {
  const advice = 'Remove it: x-kindsmith-conditions makes this a list of standard conditions, keyed by type.';
  const given = new Map(Object.entries(written));
  for (const [key, expected] of Object.entries(LIST)) {
    if (given.has(key) && String(given.get(key)) !== String(expected))
      place.at(key).forbidden(`must be ${String(expected)} in a list of conditions`, advice);
  }
  const { $ref, ...beside } = written.items ?? metaRef('Condition');
  if ($ref !== metaRef('Condition').$ref || Object.keys(beside).length > 0)
    place.at('items').forbidden('must be the standard Condition in a list of conditions', advice);
  return { ...written, ...LIST, items: conditionSchema() };
}
