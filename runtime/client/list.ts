import type { ListMeta, Resource } from '../meta/types.js';
import { perform } from './call.js';
import { collectionPath, identified, type Location } from './location.js';
import type { ListOptions } from './options.js';

export type List<T> = { apiVersion: string; kind: string; metadata: ListMeta; items: T[] };

const PAGE_SIZE = 500;

/** The items of built-in kinds come without `apiVersion` and `kind`, and an empty list may have null for them. */
export function completed<T extends Resource, L extends List<T>>(at: Location, list: L): L {
  const items = (list.items ?? []).map((item) => (item.kind ? item : identified(at.resource, item)));
  return { ...list, metadata: list.metadata ?? {}, items };
}

export async function list<T extends Resource, L extends List<T>>(at: Location, options: ListOptions = {}) {
  const { labelSelector, fieldSelector, resourceVersion, resourceVersionMatch, limit, signal } = options;
  const query = {
    labelSelector,
    fieldSelector,
    resourceVersion,
    resourceVersionMatch,
    limit,
    continue: options.continue,
  };
  return completed<T, L>(
    at,
    await perform(at.client, { method: 'GET', path: collectionPath(at), query, signal }),
  );
}

/** The pages of one consistent list, each fetched when it is asked for. */
export async function* pages<T extends Resource>(
  at: Location,
  options: ListOptions = {},
): AsyncGenerator<List<T>> {
  const { resourceVersion, resourceVersionMatch, limit = PAGE_SIZE, ...rest } = options;
  let page = await list<T, List<T>>(at, { ...rest, limit, resourceVersion, resourceVersionMatch });
  yield page;
  while (page.metadata.continue)
    yield (page = await list<T, List<T>>(at, { ...rest, limit, continue: page.metadata.continue }));
}

/** Every object, and the resource version from which a watch goes on. */
export async function snapshot<T extends Resource>(at: Location, options: ListOptions) {
  const items: T[] = [];
  let resourceVersion = '';
  for await (const page of pages<T>(at, options)) {
    for (const item of page.items) items.push(item);
    resourceVersion = page.metadata.resourceVersion ?? '';
  }
  return { items, resourceVersion };
}
