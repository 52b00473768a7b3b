// Which routes a kind gets, as data.
import type { KindDefinition } from '../kind.js';
import { scaleKind } from '../meta/kinds.js';
import { mediaTypesOf, type MediaTypes } from '../negotiation/media-types.js';
import { schemasOf, type RouteSchemas } from '../openapi/named-schema.js';
import { tagOf } from '../openapi/v3.js';
import { params, type Parameter } from '../routing/parameters.js';
import type { Action, Method, RouteDescription } from '../routing/route.js';
import { pascalCase } from './hook-names.js';
import { messageDefinitionOf } from './kind-definition.js';
import type { ActionModel, KindModel, Verb, VersionModel } from './model.js';
import { objectSubresourcesOf } from './registration.js';

/** A route whose handler, parameters, media types and schemas are names of the runtime's. */
export interface RoutePlan {
  readonly method: Method;
  readonly path: string;
  readonly action: Action;
  readonly handler:
    'get' | 'list' | 'watch' | 'create' | 'update' | 'patch' | 'remove' | 'removeCollection' | 'invoke';
  /** For an action, whose own kinds take the place of the resource's in `consumes`, `reads` and `returns`. */
  readonly invokes?: ActionModel;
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
  list: { verb: 'list', method: 'GET', handler: 'list', words: ['list', 'List'], query: 'list', produces: 'lists', returns: 'list' },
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
  const named = subresource !== '' || !ON_COLLECTION.includes(action);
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

function planAction(model: KindModel, version: string, invokes: ActionModel): RoutePlan {
  const { name, verb, description, response } = invokes;
  const place = { subresource: name, inNamespace: model.namespaced };
  const route = planRoute(model, version, verb === 'get' ? 'get' : 'post', place);
  const returns = route.returns.map(([status]) => [status, response ? 'object' : 'status'] as const);
  return { ...route, handler: 'invoke', invokes, doc: description ?? route.doc, returns };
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
    ...objectSubresourcesOf(version).flatMap(({ name, verbs }) =>
      routes(verbs, { subresource: name, inNamespace }, ['get', 'put', 'patch']),
    ),
    ...version.actions.map((action) => planAction(model, version.name, action)),
  ];
}

/** What OpenAPI will say of planned routes once they are installed. */
export function describeRoutes(
  model: KindModel,
  plans: readonly RoutePlan[],
  kind: KindDefinition,
): (RouteDescription & { readonly plan: RoutePlan })[] {
  const own = schemasOf(kind);
  return plans.map((plan) => {
    const { request, response } = plan.invokes ?? {};
    const read = request ? messageDefinitionOf(model, request) : kind;
    const answers = response ? schemasOf(messageDefinitionOf(model, response)) : own;
    return {
      ...plan,
      plan,
      kind: plan.subresource === 'scale' && kind.dialect === 'builtin' ? scaleKind : read,
      parameters: plan.params.flatMap((name): Parameter | readonly Parameter[] => params[name]),
      consumes: plan.consumes ? mediaTypesOf(read)[plan.consumes] : [],
      produces: mediaTypesOf(kind)[plan.produces],
      reads: plan.reads && (request ? schemasOf(read) : own)[plan.reads],
      returns: plan.returns.map(([status, schema]) => [status, answers[schema]]),
    };
  });
}
