// Which routes a kind gets, as data.
import type { KindDefinition } from '../kind.js';
import { scaleKind } from '../meta/kinds.js';
import { mediaTypesOf, type MediaTypes } from '../negotiation/media-types.js';
import { schemasOf, type RouteSchemas } from '../openapi/named-schema.js';
import { tagOf } from '../openapi/v3.js';
import { params, type Parameter } from '../routing/parameters.js';
import type { Action, Method, RouteDescription } from '../routing/route.js';
import type { KindModel, Verb, VersionModel } from './model.js';
import { pascalCase } from './plan-strategy.js';

/** A route whose handler, parameters, media types and schemas are names of the runtime's. */
export interface RoutePlan {
  readonly method: Method;
  readonly path: string;
  readonly action: Action;
  readonly handler: 'get' | 'list' | 'watch' | 'create' | 'update' | 'patch' | 'remove' | 'removeCollection';
  /** Empty for the resource itself. */
  readonly subresource: string;
  /** Whether a list route also serves `?watch`. */
  readonly watches?: boolean;
  readonly operation: string;
  readonly doc: string;
  readonly params: readonly (keyof typeof params)[];
  readonly consumes?: keyof MediaTypes;
  readonly produces: keyof MediaTypes;
  readonly reads?: keyof RouteSchemas;
  readonly returns: readonly (readonly [status: number, schema: keyof RouteSchemas])[];
}

type Shape = Pick<RoutePlan, 'method' | 'handler' | 'consumes' | 'reads'> & {
  readonly verb: Verb;
  /** How the operation's name begins, and how its description does. */
  readonly words: readonly [string, string];
  readonly query: keyof typeof params;
  readonly produces?: RoutePlan['produces'];
  readonly returns: keyof RouteSchemas;
  readonly statuses?: readonly number[];
};

const WRITE = { query: 'write', consumes: 'bodies', reads: 'object', returns: 'object' } as const;
const DELETE = { method: 'DELETE', consumes: 'bodies', reads: 'deleteOptions' } as const;
const WATCH = {
  verb: 'watch',
  method: 'GET',
  handler: 'watch',
  query: 'list',
  produces: 'events',
  returns: 'watchEvent',
} as const;

// prettier-ignore
const SHAPES: Readonly<Record<Action, Shape>> = {
  list: { verb: 'list', method: 'GET', handler: 'list', words: ['list', 'List or watch'], query: 'list', produces: 'lists', returns: 'list' },
  post: { ...WRITE, verb: 'create', method: 'POST', handler: 'create', words: ['create', 'Create'], statuses: [201] },
  deletecollection: { ...DELETE, verb: 'deletecollection', handler: 'removeCollection', words: ['delete', 'Delete'], query: 'deleteCollection', returns: 'list' },
  get: { verb: 'get', method: 'GET', handler: 'get', words: ['read', 'Read'], query: 'get', returns: 'object' },
  put: { ...WRITE, verb: 'update', method: 'PUT', handler: 'update', words: ['replace', 'Replace'], statuses: [200, 201] },
  patch: { ...WRITE, verb: 'patch', method: 'PATCH', handler: 'patch', words: ['patch', 'Patch'], query: 'patch', consumes: 'patches', reads: 'patch', statuses: [200, 201] },
  delete: { ...DELETE, verb: 'delete', handler: 'remove', words: ['delete', 'Delete'], query: 'delete', returns: 'status', statuses: [200, 202] },
  watchlist: { ...WATCH, words: ['watch', 'Watch'] },
  watch: { ...WATCH, words: ['watch', 'Watch'] },
};

const ON_COLLECTION: readonly Action[] = ['list', 'post', 'deletecollection', 'watchlist'];
const SCALE_VERBS: readonly Verb[] = ['get', 'patch', 'update'];

/** A version's subresources, with the verbs of each. */
export function subresourcesOf({ parts, scale }: VersionModel): { name: string; verbs: readonly Verb[] }[] {
  return [...parts, ...(scale ? [{ name: 'scale', verbs: SCALE_VERBS }] : [])];
}

interface Place {
  readonly subresource: string;
  readonly inNamespace: boolean;
}

function wordsFor(model: KindModel, version: string, action: Action, { subresource, inNamespace }: Place) {
  const { kind } = model.names;
  const [verb, phrase] = SHAPES[action].words;
  const everywhere = model.namespaced && !inNamespace;
  const operation = [
    verb,
    pascalCase(tagOf({ group: model.group, version })),
    action === 'deletecollection' && 'Collection',
    inNamespace && 'Namespaced',
    pascalCase(kind),
    pascalCase(subresource),
    action === 'watchlist' && 'List',
    everywhere && 'ForAllNamespaces',
  ];
  const one = `${/^[aeiou]/i.test(kind) ? 'an' : 'a'} ${kind}`;
  const many = `${kind} objects${everywhere ? ' in all namespaces' : ''}`;
  const subject = subresource
    ? `the ${subresource} subresource of ${one}`
    : ON_COLLECTION.includes(action) && action !== 'post'
      ? many
      : one;
  return { operation: operation.filter(Boolean).join(''), doc: `${phrase} ${subject}` };
}

function planRoute(model: KindModel, version: string, action: Action, place: Place): RoutePlan {
  const {
    method,
    handler,
    query,
    consumes,
    produces = 'objects',
    reads,
    returns,
    statuses = [200],
  } = SHAPES[action];
  const { subresource, inNamespace } = place;
  const named = !ON_COLLECTION.includes(action);
  const segments = [
    handler === 'watch' && 'watch',
    inNamespace && 'namespaces/{namespace}',
    model.names.plural,
    named && '{name}',
    subresource,
  ];
  const spoken = (schema: keyof RouteSchemas) =>
    schema === 'object' && subresource === 'scale' ? 'scale' : schema;
  const answer = action === 'delete' && model.policies.returnDeleted ? 'object' : spoken(returns);
  return {
    method,
    path: `/${segments.filter(Boolean).join('/')}`,
    action,
    handler,
    subresource,
    watches: action === 'list' && model.verbs.includes('watch'),
    ...wordsFor(model, version, action, place),
    params: [...(inNamespace ? (['namespace'] as const) : []), ...(named ? (['name'] as const) : []), query],
    consumes,
    produces,
    reads: reads && spoken(reads),
    returns: statuses.map((status) => [status, answer]),
  };
}

export function planRoutes(model: KindModel, version: VersionModel): RoutePlan[] {
  // The keys of this table are all actions.
  const actions = Object.keys(SHAPES) as Action[];
  const routes = (verbs: readonly Verb[], place: Place, candidates: readonly Action[]) =>
    candidates
      .filter((action) => verbs.includes(SHAPES[action].verb))
      .map((action) => planRoute(model, version.name, action, place));
  const inNamespace = model.namespaced;
  return [
    ...routes(model.verbs, { subresource: '', inNamespace }, actions),
    ...routes(model.verbs, { subresource: '', inNamespace: false }, inNamespace ? ['list', 'watchlist'] : []),
    ...subresourcesOf(version).flatMap(({ name, verbs }) =>
      routes(verbs, { subresource: name, inNamespace }, ['get', 'put', 'patch']),
    ),
  ];
}

/** What OpenAPI will say of planned routes once they are installed. */
export function describeRoutes(plans: readonly RoutePlan[], kind: KindDefinition): RouteDescription[] {
  const schemas = schemasOf(kind);
  const mediaTypes = mediaTypesOf(kind);
  return plans.map((plan) => ({
    ...plan,
    kind: plan.subresource === 'scale' && kind.dialect === 'builtin' ? scaleKind : kind,
    parameters: plan.params.flatMap((name): Parameter | readonly Parameter[] => params[name]),
    consumes: plan.consumes ? mediaTypes[plan.consumes] : [],
    produces: mediaTypes[plan.produces],
    reads: plan.reads && schemas[plan.reads],
    returns: plan.returns.map(([status, schema]) => [status, schemas[schema]]),
  }));
}
