// The steps for what a schema declares. In a path, `[*]` is every item of a list or value of a map.
import type { Kind } from '../kind.js';
import { timestamp, type ApiObject, type Resource } from '../meta/types.js';
import { compileCanonicalizer } from '../schema/canonical.js';
import { compileStamper } from '../schema/conditions.js';
import { compileImmutability } from '../schema/immutable.js';
import type { CanonicalForm, Schema } from '../schema/schema.js';
import { narrow, parseSelection, schemaAround } from '../schema/selection.js';
import { lazy } from '../values/lazy.js';
import type { Check, Context, Step, UpdateContext } from './strategy.js';

const schemaAt = (kind: Kind, path: string) => narrow(kind.linked(), parseSelection(path));

function canonicalizing(schema: () => Schema): Step<Resource, Context> {
  const canonicalizer = lazy(() => compileCanonicalizer(schema()));
  return (object: ApiObject) => void canonicalizer()?.(object);
}

function form(name: CanonicalForm, path: string, more?: Schema): Step<Resource, Context> {
  return canonicalizing(() =>
    schemaAround(parseSelection(path), { ...more, 'x-kindsmith-canonical': [name] }),
  );
}

export const trim = (path: string) => form('trimmed', path);
export const lowerCase = (path: string) => form('lower-case', path);
export const canonicalQuantity = (path: string) => form('quantity', path);
export const dropRepeats = (path: string) => form('unique', path);

/** Sorts objects by their keys, or without keys, scalars by their values. */
export function sortList(path: string, ...keys: string[]): Step<Resource, Context> {
  const keyed: Schema = { 'x-kubernetes-list-type': 'map', 'x-kubernetes-list-map-keys': keys };
  return form('sorted', path, keys.length > 0 ? keyed : undefined);
}

/** Applies every form that the schema declares at or below a path. */
export function canonicalWithin(kind: Kind, path = ''): Step<Resource, Context> {
  return canonicalizing(() => schemaAt(kind, path));
}

/** Refuses a change to any value that the schema declares immutable at or below a path. */
export function immutableWithin(kind: Kind, path: string): Check<Resource, UpdateContext> {
  const check = lazy(() => compileImmutability(schemaAt(kind, path)));
  return (object: ApiObject, { old }: { old: ApiObject }) => check()(object, old);
}

/** The same step, for a path that leads to the immutable value itself. */
export const immutable = immutableWithin;

/** Fills in `lastTransitionTime` in the lists of conditions at or below a path. */
export function stampConditions(kind: Kind, path = ''): Step<Resource, Context> {
  const stamper = lazy(() => compileStamper(schemaAt(kind, path)));
  return (object: ApiObject, { old, now }: Context<ApiObject>) => stamper()(object, old, timestamp(now()));
}
