import { STATUS_CODES } from 'node:http';
import { apiVersionOf, rootPathOf, type GroupVersion } from '../meta/types.js';
import type { Parameter } from '../routing/parameters.js';
import type { RouteDescription } from '../routing/route.js';
import { usedDefinitions } from '../schema/link.js';
import { mapChildren, type Definitions, type Schema } from '../schema/schema.js';
import type { NamedSchema } from './named-schema.js';

const referenceTo = (name: string) => ({ $ref: `#/components/schemas/${name}` });

/** A schema as OpenAPI 3.0 spells it: without kindsmith's keys, and with nothing beside a `$ref`. */
function publish(schema: Schema): Schema {
  const entries = Object.entries(mapChildren(schema, publish));
  const { $ref, ...own }: Schema = Object.fromEntries(
    entries.filter(([key]) => !key.startsWith('x-kindsmith-')),
  );
  if ($ref)
    return Object.keys(own).length === 0
      ? referenceTo($ref)
      : { ...own, allOf: [referenceTo($ref), ...(own.allOf ?? [])] };
  if (!own['x-kubernetes-int-or-string'] || own.anyOf || own.allOf) return own;
  return { ...own, anyOf: [{ type: 'integer' }, { type: 'string' }] };
}

function parameterOf({ name, in: place, type, description }: Parameter) {
  return { name, in: place, description, required: place === 'path' || undefined, schema: { type } };
}

function contentOf(types: readonly string[], named: NamedSchema | undefined) {
  const schema = named ? referenceTo(named.name) : { type: 'string' };
  return Object.fromEntries(types.map((type) => [type, { schema }]));
}

/** `shopExampleCom_v1`. */
export function tagOf({ group, version }: GroupVersion): string {
  const name = group
    .replace(/\.k8s\.io$/, '')
    .replace(/[.-]+(.)/g, (_, letter: string) => letter.toUpperCase());
  return `${name || 'core'}_${version}`;
}

function operationOf(groupVersion: GroupVersion, route: RouteDescription) {
  const { group, version, kind } = route.kind;
  const responses = route.returns.map(([status, schema]) => [
    status,
    { description: STATUS_CODES[status], content: contentOf(route.produces, schema) },
  ]);
  return {
    tags: [tagOf(groupVersion)],
    description: route.doc,
    operationId: route.operation,
    parameters: route.parameters.filter((parameter) => parameter.in === 'query').map(parameterOf),
    requestBody: route.reads && {
      content: contentOf(route.consumes, route.reads),
      required: route.method !== 'DELETE',
    },
    responses: { ...Object.fromEntries(responses), 401: { description: STATUS_CODES[401] } },
    'x-kubernetes-action': route.action,
    'x-kubernetes-group-version-kind': { group, version, kind },
  };
}

/** The definitions that some routes use, by name. */
export function definitionsOf(routes: readonly RouteDescription[]): Definitions {
  const used = new Set(
    routes.flatMap(({ reads, returns }) => [
      ...(reads ? [reads] : []),
      ...returns.flatMap(([, schema]) => schema ?? []),
    ]),
  );
  const all: Record<string, Schema> = {};
  for (const { name, definitions } of [...used].sort(
    (a, b) => Number(a.prevails ?? 0) - Number(b.prevails ?? 0),
  ))
    Object.assign(all, usedDefinitions([{ $ref: name }], definitions));
  return Object.fromEntries(Object.entries(all).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The OpenAPI v3 document of one group version's routes. */
export function openApiDocument(groupVersion: GroupVersion, routes: readonly RouteDescription[]) {
  const paths: Record<string, Record<string, unknown>> = {};
  for (const route of routes.toSorted((a, b) => (a.path < b.path ? -1 : a.path > b.path ? 1 : 0))) {
    const parameters = route.parameters.filter((parameter) => parameter.in === 'path').map(parameterOf);
    const item = (paths[`/${rootPathOf(groupVersion)}${route.path}`] ??= { parameters });
    item[route.method.toLowerCase()] = operationOf(groupVersion, route);
  }
  const schemas = Object.entries(definitionsOf(routes)).map(
    ([name, schema]) => [name, publish(schema)] as const,
  );
  return {
    openapi: '3.0.0',
    info: { title: apiVersionOf(groupVersion), version: groupVersion.version },
    security: [{ BearerToken: [] }],
    paths,
    components: {
      schemas: Object.fromEntries(schemas),
      securitySchemes: { BearerToken: { type: 'http', scheme: 'bearer' } },
    },
  };
}
