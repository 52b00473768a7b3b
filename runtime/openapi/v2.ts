import { STATUS_CODES } from 'node:http';
import { rootPathOf, type GroupVersion } from '../meta/types.js';
import type { Parameter } from '../routing/parameters.js';
import type { RouteDescription } from '../routing/route.js';
import type { Schema } from '../schema/schema.js';
import { publishV2, referenceTo } from './v2-schema.js';
import { definitionsOf, tagOf } from './v3.js';

interface GroupVersionRoutes extends GroupVersion {
  readonly routes: readonly RouteDescription[];
}

export interface ParameterV2 {
  readonly name: string;
  readonly in: 'path' | 'query' | 'body';
  readonly description?: string;
  readonly required?: boolean;
  readonly type?: string;
  readonly schema?: Schema;
}

export type OperationV2 = ReturnType<typeof operationOf>;
export type PathItemV2 = { parameters: ParameterV2[] } & { [method in MethodV2]?: OperationV2 };
export type DocumentV2 = ReturnType<typeof openApiV2Document>;

const METHODS = {
  GET: 'get',
  PUT: 'put',
  POST: 'post',
  DELETE: 'delete',
  PATCH: 'patch',
  HEAD: 'head',
  OPTIONS: 'options',
} as const;
type MethodV2 = (typeof METHODS)[keyof typeof METHODS];

function parametersIn(place: Parameter['in'], { parameters }: RouteDescription): ParameterV2[] {
  const required = place === 'path' || undefined;
  return parameters
    .filter((parameter) => parameter.in === place)
    .map(({ name, type, description }) => ({ name, in: place, description, required, type }));
}

function operationOf(groupVersion: GroupVersion, route: RouteDescription) {
  const { group, version, kind } = route.kind;
  const body: ParameterV2[] = route.reads
    ? [
        {
          name: 'body',
          in: 'body',
          required: route.method !== 'DELETE',
          schema: referenceTo(route.reads.name),
        },
      ]
    : [];
  const responses: Record<string, { description?: string; schema?: Schema }> = {
    401: { description: STATUS_CODES[401] },
  };
  for (const [status, named] of route.returns)
    responses[status] = {
      description: STATUS_CODES[status],
      schema: named ? referenceTo(named.name) : { type: 'string' },
    };
  return {
    tags: [tagOf(groupVersion)],
    description: route.doc,
    operationId: route.operation,
    consumes: route.consumes.length > 0 ? route.consumes : undefined,
    produces: route.produces,
    schemes: ['https'],
    parameters: [...body, ...parametersIn('query', route)],
    responses,
    'x-kubernetes-action': route.action,
    'x-kubernetes-group-version-kind': { group, version, kind },
  };
}

/** The one OpenAPI v2 document of the routes of several group versions. */
export function openApiV2Document(
  info: { readonly title: string; readonly version: string },
  groupVersions: readonly GroupVersionRoutes[],
) {
  const paths: Record<string, PathItemV2> = {};
  for (const groupVersion of groupVersions) {
    for (const route of groupVersion.routes) {
      const path = `/${rootPathOf(groupVersion)}${route.path}`;
      const item = (paths[path] ??= { parameters: parametersIn('path', route) });
      item[METHODS[route.method]] = operationOf(groupVersion, route);
    }
  }
  const used = definitionsOf(groupVersions.flatMap(({ routes }) => routes));
  const definitions = Object.entries(used).map(
    ([name, schema]) => [name, publishV2(name, schema, used)] as const,
  );
  return {
    swagger: '2.0',
    info,
    paths: Object.fromEntries(Object.entries(paths).sort(([a], [b]) => (a < b ? -1 : 1))),
    definitions: Object.fromEntries(definitions),
    securityDefinitions: { BearerToken: { type: 'apiKey', name: 'authorization', in: 'header' } },
    security: [{ BearerToken: [] }],
  };
}
