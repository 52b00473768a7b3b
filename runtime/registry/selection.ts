import { badRequest } from '../errors/status-error.js';
import { pathSegment } from '../meta/names.js';
import type { ApiObject } from '../meta/types.js';
import type { FieldSelector } from '../selectors/fields.js';
import { matchesLabels } from '../selectors/labels.js';
import type { StoredRecord } from '../storage/storage.js';
import type { Awaitable } from '../values/json.js';
import { getPath, parsePath } from '../values/path.js';
import { quote } from '../values/quote.js';
import { addressOf, keyOf, prefixOf, type Collection } from './collection.js';
import type { Selection } from './rest.js';
import type { ServedObject } from './served-object.js';
import type { StoreDefinition } from './store.js';

const NAME = 'metadata.name';
const NAMESPACE = 'metadata.namespace';

/** A selection made ready for one collection. An object matches if it passes both tests. */
export interface Matcher {
  /** Every match is under this prefix. */
  readonly prefix: string;
  /** The only key that can match, if there is just one. */
  readonly key: string | undefined;
  /** Matchers with the same identity select the same. */
  readonly identity: string;
  readonly selectsAll: boolean;
  /** What the labels in storage must satisfy: nothing, where a conversion may change them. */
  readonly storedLabels: Selection['labels'];
  /** Tests what needs no decoding: names and labels. */
  matchesRecord(record: StoredRecord): boolean;
  matchesContent(object: ServedObject): Awaitable<boolean>;
}

/** The object, if its content matches. It is no promise unless a conversion or a hook has to be waited for. */
export function ifMatching(
  matcher: Matcher,
  served: Awaitable<ServedObject>,
): Awaitable<ServedObject | undefined> {
  if (served instanceof Promise) return served.then((object) => ifMatching(matcher, object));
  const matches = matcher.matchesContent(served);
  if (matches instanceof Promise) return matches.then((yes) => (yes ? served : undefined));
  return matches ? served : undefined;
}

/** The values of computed fields, by the names that selectors use. */
export type Fields = Readonly<Record<string, string | number | bigint | boolean | undefined>>;

export type Selectable = Pick<
  StoreDefinition,
  'kind' | 'versions' | 'namespaced' | 'selectableFields' | 'computedFields' | 'fields'
>;

function checkSelectable({ selectableFields = [], kind, namespaced }: Selectable, field: string): void {
  const generic = kind.dialect === 'builtin' && selectableFields.length === 0;
  if (field === NAME || (field === NAMESPACE && (namespaced || generic)) || selectableFields.includes(field))
    return;
  throw badRequest(
    generic
      ? `${quote(field)} is not a known field selector: only "${NAME}", "${NAMESPACE}"`
      : `field label not supported: ${field}`,
  );
}

/** Refuses fields that cannot be selected. One that is absent counts as empty. */
export function compileFieldTest(
  selectable: Selectable,
  selector: FieldSelector,
): (object: ApiObject) => Awaitable<boolean> {
  const { versions, computedFields = [], fields } = selectable;
  for (const { field } of selector) checkSelectable(selectable, field);
  const terms = selector.map((term) => ({
    ...term,
    path: computedFields.includes(term.field) ? undefined : parsePath(term.field),
  }));
  const test = (object: ApiObject, computed: Fields = {}) =>
    terms.every(
      ({ field, path, negated, value }) =>
        (String((path ? getPath(object, path) : computed[field]) ?? '') === value) !== negated,
    );
  if (!fields || terms.every(({ path }) => path)) return test;
  return async (object) => test(object, await fields(await versions.convert(object, versions.main)));
}

export function compileMatcher(
  collection: Collection,
  namespace: string,
  { labels, fields }: Selection,
): Matcher {
  for (const { field } of fields) checkSelectable(collection, field);
  const demanded = (name: string) =>
    fields.find(({ field, negated, value }) => field === name && !negated && pathSegment(value).length === 0)
      ?.value;
  const address = { namespace: namespace || (demanded(NAMESPACE) ?? ''), name: demanded(NAME) ?? '' };
  const onAddress = fields.filter(({ field }) => field === NAME || field === NAMESPACE);
  const onContent = fields.filter((term) => !onAddress.includes(term));
  const matchesFields = compileFieldTest(collection, onContent);
  const [storedLabels, servedLabels] = collection.versions.hasConverter ? [[], labels] : [labels, []];

  function matchesAddress(key: string): boolean {
    const { name, namespace } = addressOf(collection, key);
    return onAddress.every(
      ({ field, negated, value }) => ((field === NAME ? name : namespace) === value) !== negated,
    );
  }

  return {
    prefix: prefixOf(collection, address.namespace),
    key:
      address.name && (address.namespace || !collection.namespaced) ? keyOf(collection, address) : undefined,
    identity: JSON.stringify([namespace, labels, fields]),
    selectsAll: labels.length === 0 && fields.length === 0,
    storedLabels,
    matchesRecord: (record) =>
      (onAddress.length === 0 || matchesAddress(record.key)) &&
      (storedLabels.length === 0 || matchesLabels(storedLabels, collection.codec.labelsOf(record))),
    matchesContent: (served) =>
      (servedLabels.length === 0 || matchesLabels(servedLabels, served.object.metadata.labels)) &&
      (onContent.length === 0 || matchesFields(served.object)),
  };
}
