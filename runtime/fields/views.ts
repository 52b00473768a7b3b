// A manager names fields as its own version does, so an object is looked at in that version.
import type { Kind } from '../kind.js';
import type { ApiObject } from '../meta/types.js';
import type { Versions } from '../registry/versions.js';
import { deepEqual } from '../values/json.js';
import { cached, lazy } from '../values/lazy.js';
import { allFields, compare } from './compare.js';
import type { Entry } from './entries.js';
import { LEAF } from './field-set.js';
import { drop, withRequired } from './merge.js';
import { shapeOf, type Shape } from './shape.js';

/** One way of naming a kind's fields. Versions that look alike share one. */
export interface View {
  readonly shape: Shape;
  /** The object in this version. It must not be changed. */
  show(object: ApiObject): Promise<ApiObject>;
}

export interface Views {
  /** That of the endpoint's version. */
  own(): View;
  /** Nothing if the version no longer exists. */
  of(apiVersion: string): View | undefined;
}

export function viewsOf(kind: Kind, versions: Versions): Views {
  const viewOf = (version: Kind): View => ({
    shape: shapeOf(version),
    show: (object) => versions.convert(object, version),
  });
  const own = lazy(() => viewOf(kind));
  const others = new Map<Kind, View>();
  return {
    own,
    of(apiVersion) {
      if (apiVersion === kind.apiVersion) return own();
      const other = versions.kindOf(apiVersion);
      // Kubernetes' own kinds forget the managers who wrote through another group.
      if (!other || (kind.dialect === 'builtin' && other.group !== kind.group)) return undefined;
      return versions.looksStored(kind) && versions.looksStored(other)
        ? own()
        : cached(others, other, viewOf);
    },
  };
}

/** Converts what a drop has left of `whole`. A hook may count on required fields, and then gets them back. */
function showPart(to: View, from: View, whole: ApiObject, part: ApiObject): Promise<ApiObject> {
  return to.show(part).catch(() => to.show(withRequired(from.shape, whole, part)));
}

/** Takes from `whole` what `before` has and `after` lacks, but for what `owners` own. All are in one view. */
function dropAlike({ shape }: View, whole: ApiObject, before: ApiObject, after: ApiObject, owners: Entry[]) {
  const kept = owners.map(({ fieldsV1 }) => fieldsV1);
  const { removed = LEAF } = compare(shape, before, after);
  return drop(shape, whole, removed, [...kept, allFields(shape, after) ?? LEAF]);
}

/** Removes the fields that an applier had in its `last` entry, unless one of `owners` has them in any version. */
export async function dropGivenUp(views: Views, merged: ApiObject, last: Entry, owners: Entry[]) {
  const own = views.own();
  const view = views.of(last.apiVersion) ?? own;
  const byView = new Map<View, Entry[]>();
  for (const owner of owners) cached(byView, views.of(owner.apiVersion) ?? own, () => []).push(owner);

  const whole = await view.show(merged);
  const kept = (byView.get(view) ?? []).map(({ fieldsV1 }) => fieldsV1);
  const least = drop(view.shape, whole, last.fieldsV1, kept);
  if (view === own && kept.length === owners.length) return least;

  for (const [other, entries] of byView) {
    if (other === view) continue;
    const all = await other.show(merged);
    const restored = dropAlike(other, all, all, await showPart(other, view, whole, least), entries);
    kept.push(allFields(view.shape, await showPart(view, other, all, restored)) ?? LEAF);
  }
  const left = drop(view.shape, whole, last.fieldsV1, kept);
  if (view === own) return left;
  const [before, after] = [await own.show(whole), await showPart(own, view, whole, left)];
  // The way through another version may lose fields that only this one has.
  return deepEqual(before, merged) ? after : dropAlike(own, merged, before, after, byView.get(own) ?? []);
}
