// The steps that a schema's declared behaviour calls for.
import { metaDefinitions } from '../meta/definitions.js';
import { formsOf, orderedFormsOf } from '../schema/canonical.js';
import { holdsConditions } from '../schema/conditions.js';
import { listMapKeysOf } from '../schema/correlate.js';
import { isImmutable } from '../schema/immutable.js';
import { link } from '../schema/link.js';
import { leadingTo, membersAmong, type IsMarked } from '../schema/marks.js';
import type { CanonicalForm, Schema } from '../schema/schema.js';
import { EACH, printSelection, type Selection } from '../schema/selection.js';
import { parsePath } from '../values/path.js';
import type { KindModel, VersionModel } from './model.js';
import type { RuntimeStep } from './plan-strategy.js';

/** Past this many paths under one field, a list of steps is no longer worth reading. */
const MAX_SITES = 24;

const KIND = { kind: true } as const;

const FORM_STEPS: Readonly<Record<CanonicalForm, string>> = {
  sorted: 'sortList',
  unique: 'dropRepeats',
  trimmed: 'trim',
  'lower-case': 'lowerCase',
  quantity: 'canonicalQuantity',
};

/** A marked node, or without `node`, a place under which the schema has to lead the way. */
interface Site {
  readonly path: Selection;
  readonly node?: Schema;
}

const WITHIN: readonly Site[] = [{ path: [] }];

/** Inner sites come first. `covers` says that a marked node stands for all that is inside it. */
function sitesOf(root: Schema, isMarked: IsMarked, { covers }: { covers: boolean }): readonly Site[] {
  const leading = leadingTo(root, isMarked);
  const known = new Map<Schema, readonly Site[]>();

  function inside(node: Schema): Site[] {
    const { properties, element } = membersAmong(node, leading);
    const members = element ? [[EACH, element] as const] : properties;
    return members.flatMap(([step, child]) =>
      visit(child).map((site): Site => ({ ...site, path: [step, ...site.path] })),
    );
  }

  function visit(node: Schema): readonly Site[] {
    const own = isMarked(node) ? [{ path: [], node }] : [];
    const sites = covers && own.length > 0 ? own : known.get(node);
    if (sites) return sites;
    // What a recursive definition finds when it comes back here.
    known.set(node, WITHIN);
    const all = [...inside(node), ...own];
    const isUnwieldy = all.length > MAX_SITES || (node.$ref && all.some((site) => !site.node));
    known.set(node, isUnwieldy ? WITHIN : all);
    return isUnwieldy ? WITHIN : all;
  }
  return inside(root);
}

/** Whether two paths agree as far as both go. */
function overlaps({ path }: Site, field: string): boolean {
  return parsePath(field).every((name, at) => at >= path.length || path[at] === name || path[at] === EACH);
}

const liesIn = (site: Site, field: string) => parsePath(field).every((name, at) => site.path[at] === name);

function canonicalSteps({ path, node }: Site): RuntimeStep[] {
  if (!node) return [{ name: 'canonicalWithin', args: [KIND, printSelection(path)] }];
  return orderedFormsOf(node).map((form) => ({
    name: FORM_STEPS[form],
    args: [printSelection(path), ...((form === 'sorted' && listMapKeysOf(node)) || [])],
  }));
}

/** The steps for a write that changes `only` some dotted fields, or all `but` some. */
export function planDeclared(
  { definitions }: KindModel,
  { schema }: VersionModel,
  { only, but = [] }: { only?: readonly string[]; but?: readonly string[] },
) {
  const root = link(schema, { ...metaDefinitions, ...definitions });
  const written = (isMarked: IsMarked, covers: boolean) =>
    sitesOf(root, isMarked, { covers }).filter(
      (site) =>
        (only?.some((field) => overlaps(site, field)) ?? true) && !but.some((field) => liesIn(site, field)),
    );
  const step = (name: string, { path }: Site): RuntimeStep => ({ name, args: [KIND, printSelection(path)] });
  return {
    immutable: written(isImmutable, true).map((site) =>
      step(site.node ? 'immutable' : 'immutableWithin', site),
    ),
    conditions: written(holdsConditions, true).map((site) => step('stampConditions', site)),
    canonical: written((node) => formsOf(node).length > 0, false).flatMap(canonicalSteps),
  };
}
