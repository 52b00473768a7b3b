// Short ways to write schemas in tests.
import { metaDefinitions } from '../../../runtime/meta/definitions.js';
import { link } from '../../../runtime/schema/link.js';

export const string = (more) => ({ type: 'string', ...more });
export const integer = (more) => ({ type: 'integer', ...more });
export const number = (more) => ({ type: 'number', ...more });
export const object = (properties, more) => ({ type: 'object', properties, ...more });
export const map = (additionalProperties, more) => ({ type: 'object', additionalProperties, ...more });
export const list = (items, more) => ({ type: 'array', items, ...more });
export const set = (items, more) => list(items, { 'x-kubernetes-list-type': 'set', ...more });
export const mapList = (keys, items, more) =>
  list(items, { 'x-kubernetes-list-type': 'map', 'x-kubernetes-list-map-keys': keys, ...more });

export const intOrString = { 'x-kubernetes-int-or-string': true };
export const preserved = { 'x-kubernetes-preserve-unknown-fields': true };
export const embedded = { type: 'object', 'x-kubernetes-embedded-resource': true, ...preserved };
export const zero = (policy) => ({ 'x-kindsmith-zero': policy });

/** The linked schema of a kind called Widget. */
export const widget = (properties, definitions) =>
  link(object(properties, { title: 'Widget' }), { ...metaDefinitions, ...definitions });
