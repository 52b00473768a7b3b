// The steps that generated strategies are put together from.
import * as field from '../errors/field.js';
import type { Kind } from '../kind.js';
import type { ApiObject, Resource } from '../meta/types.js';
import { finalizerWarnings } from '../meta/validation.js';
import { deepCopy, deepEqual, replaceContent } from '../values/json.js';
import { getPath, parsePath, setPath } from '../values/path.js';
import type { Check, Context, Step, UpdateContext } from './strategy.js';
import type { Versions } from './versions.js';

/** A new object has no status: only the subresource writes one. */
export function resetStatus(object: Resource): void {
  setPath(object, ['status'], undefined);
}

export function startGeneration({ metadata }: Resource): void {
  metadata.generation = 1;
}

/** Counts a change to anything but metadata. Running it again counts no more. */
export function advanceGeneration(object: Resource, { old }: Context): void {
  if (!old) return;
  const changed = !deepEqual({ ...object, metadata: undefined }, { ...old, metadata: undefined });
  object.metadata.generation = (old.metadata.generation ?? 0) + (changed ? 1 : 0);
}

/** Counts a change to these fields alone. */
export function advanceGenerationFor(...fields: string[]): Step<Resource, Context> {
  const paths = fields.map(parsePath);
  return (object, { old }) => {
    if (!old) return;
    const changed = paths.some((path) => !deepEqual(getPath(object, path), getPath(old, path)));
    object.metadata.generation = (old.metadata.generation ?? 0) + (changed ? 1 : 0);
  };
}

/** Undoes any change to these fields. */
export function keep(...fields: string[]): Step<Resource, UpdateContext> {
  const paths = fields.map(parsePath);
  return (object, { old }) => {
    for (const path of paths) setPath(object, path, deepCopy(getPath(old, path)));
  };
}

/** Undoes any change to other fields than these. */
export function keepAllBut(...fields: string[]): Step<Resource, UpdateContext> {
  const paths = [...fields, 'metadata.managedFields'].map(parsePath);
  return (object, { old }) => {
    const kept = deepCopy(old);
    for (const path of paths) setPath(kept, path, getPath(object, path));
    replaceContent(object, kept);
  };
}

/** Adds what the kind's rules find to what its schema has found. */
function withRules(
  kind: Kind,
  object: Resource,
  context: Context & { metadataErrors: readonly field.FieldError[] },
  found: field.FieldError[],
) {
  const { old, metadataErrors, warn } = context;
  const all = kind.rules()?.then((check) => {
    const { errors, excused } = check(object, old, [...metadataErrors, ...found]);
    for (const error of excused) warn(field.summarize([error]));
    return [...found, ...errors];
  });
  return all ?? found;
}

/** Checks an object against its schema. */
export function conformsTo(kind: Kind): Check<Resource, Context> {
  return (object, context) =>
    object.kind === kind.kind
      ? withRules(kind, object, context, kind.validate(object, context.old))
      : [field.invalid('kind', object.kind, `must be ${kind.kind}`)];
}

/** Rules run on the whole object, since one above `status` may read it. */
export function statusConformsTo(kind: Kind): Check<Resource, Context> {
  return (object, context) => withRules(kind, object, context, kind.validateStatus(object, context.old));
}

export function warnOfPlainFinalizers({ metadata }: Resource, { old }: Context): string[] {
  return finalizerWarnings(metadata, old?.metadata);
}

/** Fits a hook, which knows only the stored version, into the strategy of another version. */
export function asStored<Stored extends Resource, C extends Context<Stored>, R>(
  versions: Versions,
  hook: Step<Stored, C, R>,
): Step<Resource, Context, R> {
  return async (object: ApiObject, context) => {
    const old = context.old && (await versions.convert(context.old, versions.main));
    // Converting gives the stored version, and leaves `old` present wherever it was.
    return versions.asMain(object, (stored) => hook(stored as Stored, { ...context, old } as C));
  };
}
