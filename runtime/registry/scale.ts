import * as field from '../errors/field.js';
import { notFound } from '../errors/status-error.js';
import { setEntries, storedEntries } from '../fields/entries.js';
import { FieldManager } from '../fields/field-manager.js';
import { locatedAt, project, reassign } from '../fields/projection.js';
import { scaleKind } from '../meta/kinds.js';
import type { ApiObject, Resource } from '../meta/types.js';
import type { ScalePaths } from '../model/model.js';
import { compilePrinter } from '../tables/printer.js';
import { deepCopy, isNumeric } from '../values/json.js';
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
        selector: selector || undefined,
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

  const scale: Getter & Updater = {
    resource,
    subresource: 'scale',
    kind: scaleKind,
    documentedKind: store.kind.dialect === 'custom' ? store.kind : undefined,
    printer: compilePrinter(COLUMNS, 'builtin', collection.now, cellsOf),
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
