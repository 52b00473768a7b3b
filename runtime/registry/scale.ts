import * as field from '../errors/field.js';
import { conflict, invalid, notFound } from '../errors/status-error.js';
import { setEntries, storedEntries } from '../fields/entries.js';
import { FieldManager } from '../fields/field-manager.js';
import { locatedAt, project, reassign } from '../fields/projection.js';
import { scaleKind } from '../meta/kinds.js';
import type { ApiObject, Resource } from '../meta/types.js';
import { validateMetadata } from '../meta/validation.js';
import type { ScalePaths } from '../model/model.js';
import { formatLabelSelector, type StructuredSelector } from '../selectors/structured.js';
import { compilePrinter } from '../tables/printer.js';
import { deepCopy, isNumeric, isObject, type Json } from '../values/json.js';
import { getPath, parsePath, setPath } from '../values/path.js';
import type { Getter, Update, Updated, Updater, WriteRequest } from './rest.js';
import { review } from './review.js';
import { ServedObject } from './served-object.js';
import type { Store } from './store.js';
import type { Context, Step } from './strategy.js';
import { updateObject } from './update.js';
import { defineVersions } from './versions.js';

const MAX_REPLICAS = 2 ** 31 - 1;
const REPLICAS = ['spec', 'replicas'];

const COLUMNS = [
  { name: 'Desired', type: 'integer', description: 'How many replicas are wanted.' },
  { name: 'Available', type: 'integer', description: 'How many replicas there are.' },
  { name: 'Age', type: 'date', jsonPath: '.metadata.creationTimestamp' },
] as const;

const cellsOf = (scale: ApiObject) => ({
  Desired: getPath(scale, REPLICAS) ?? 0,
  Available: getPath(scale, ['status', 'replicas']) ?? 0,
});

/** Checks that the fields behind the scale subresource fit in a Scale. */
export function scalable(...paths: string[]): Step<Resource, Context, field.FieldError[]> {
  return (object) =>
    paths.flatMap((path) => {
      const value = getPath(object, parsePath(path));
      if (value === undefined) return [];
      if (value === null)
        return field.invalid(path, 0, `${path} accessor error: <nil> is of the type <nil>, expected int64`);
      if (!isNumeric(value) || value < 0 || !Number.isInteger(Number(value))) {
        return field.invalid(path, value, 'should be a non-negative integer');
      }
      return value > MAX_REPLICAS
        ? field.invalid(path, value, `should be less than or equal to ${MAX_REPLICAS}`)
        : [];
    });
}

/** A selector may be held as text, as a map of labels, or as a label selector. */
function selectorText(selector: Json | undefined): Json | undefined {
  if (!isObject(selector)) return selector;
  const isMap = Object.values(selector).every((value) => typeof value === 'string');
  // An object that is no map of labels has the shape of a label selector.
  return formatLabelSelector((isMap ? { matchLabels: selector } : selector) as StructuredSelector);
}

/** A built-in kind finds fault with the Scale itself, where a custom one does with the scaled object. */
function checkScale({ resource, collection }: Store, scale: ApiObject, old: ApiObject): void {
  const { name = '', uid = old.metadata.uid } = scale.metadata;
  if (uid !== old.metadata.uid) {
    const why = `Precondition failed: UID in precondition: ${uid}, UID in object meta: ${old.metadata.uid}`;
    throw conflict({ ...resource, plural: `${resource.plural}/scale` }, name, why);
  }
  const { nameFormat, namespaced } = collection;
  const errors = validateMetadata(scale.metadata, { nameFormat, namespaced, dialect: 'builtin' });
  const replicas = Number(getPath(scale, REPLICAS));
  if (replicas < 0)
    errors.push(field.invalid('spec.replicas', replicas, 'must be greater than or equal to 0'));
  if (errors.length > 0) throw invalid(scaleKind, name, errors);
}

/** The scale subresource: a view of an object's replicas as an autoscaling/v1 Scale. */
export function newScale(store: Store, paths: ScalePaths): Getter & Updater {
  const { collection, resource } = store;
  const specPath = parsePath(paths.specReplicasPath);
  const inObject = { apiVersion: store.kind.apiVersion, path: specPath };
  const inScale = { apiVersion: scaleKind.apiVersion, path: REPLICAS };

  function scaleOf(object: ApiObject): ApiObject {
    const { name, namespace, uid, resourceVersion, creationTimestamp } = object.metadata;
    const selector = paths.labelSelectorPath && getPath(object, parsePath(paths.labelSelectorPath));
    return {
      apiVersion: scaleKind.apiVersion,
      kind: scaleKind.kind,
      metadata: { name, namespace, uid, resourceVersion, creationTimestamp },
      spec: { replicas: getPath(object, specPath) || undefined },
      status: {
        replicas: getPath(object, parsePath(paths.statusReplicasPath)) ?? 0,
        selector: selectorText(selector) || undefined,
      },
    };
  }

  async function update(request: WriteRequest, change: Update): Promise<Updated> {
    const { accept, approve } = review(scale, collection, request);
    const { object } = await updateObject(collection, request, {
      ...change,
      ifMissing: 'fail',
      strategy: collection.strategy,
      async produce(old) {
        if (!old) throw notFound(resource, request.name);
        const current = scaleOf(old);
        const replicas = await store.fields.locateNumber(old, specPath);
        setEntries(current, project(storedEntries(old), replicas, inScale));
        const wanted = await accept(await change.produce(current), current);
        if (store.kind.dialect === 'builtin') checkScale(store, wanted, old);
        const scaled = deepCopy(old);
        setPath(scaled, specPath, getPath(wanted, REPLICAS) ?? 0);
        const owners = project(storedEntries(wanted), locatedAt(inScale), inObject);
        setEntries(scaled, reassign(storedEntries(old), replicas, owners));
        scaled.metadata.resourceVersion = wanted.metadata.resourceVersion ?? old.metadata.resourceVersion;
        return scaled;
      },
      approve: (scaled, old) => approve(scaleOf(scaled), old && scaleOf(old)),
    });
    return { object: ServedObject.of(scaleOf(object.object)), created: false };
  }

  const printer = compilePrinter(COLUMNS, 'builtin', collection.now, cellsOf);
  const scale: Getter & Updater = {
    resource,
    subresource: 'scale',
    kind: scaleKind,
    documentedKind: store.kind.dialect === 'custom' ? store.kind : undefined,
    // Not even the name of a Scale has a format.
    printer: { ...printer, columns: printer.columns.map((column) => ({ ...column, format: '' })) },
    fields: new FieldManager({
      kind: scaleKind,
      versions: defineVersions({ stored: scaleKind }),
      subresource: 'scale',
      now: collection.now,
    }),
    decode: scaleKind.decode,
    get: async (address, revision) => ServedObject.of(scaleOf((await store.get(address, revision)).object)),
    update,
  };
  return scale;
}
