import { printJson } from '../codecs/json.js';
import { sendTagged } from '../http/respond.js';
import { rootPathOf } from '../meta/types.js';
import { JSON_TYPE } from '../negotiation/media-types.js';
import { sendValue } from '../negotiation/reply.js';
import { negotiate } from '../negotiation/representation.js';
import type { PathHandler, Paths } from '../routing/paths.js';
import type { GroupVersionRegistration, Scheme } from '../scheme.js';
import { digest } from '../values/digest.js';
import { cached, lazy } from '../values/lazy.js';

const FOREVER = { 'cache-control': 'private, max-age=31536000, immutable' };

async function routesOf(scheme: Scheme, { resources }: GroupVersionRegistration) {
  const services = await Promise.all(resources.map((resource) => scheme.install(resource)));
  return services.flatMap(({ routes }) => routes);
}

/** A document is built from the installed routes when it is first asked for. Its hash needs none of them. */
function documentOf(scheme: Scheme, registration: GroupVersionRegistration, ownVersion: string) {
  const hash = lazy(() => digest([ownVersion, registration.resources.map((resource) => resource.digest)]));
  const body = lazy(async () => {
    const { openApiDocument } = await import('./v3.js');
    return Buffer.from(printJson(openApiDocument(registration, await routesOf(scheme, registration))));
  });
  const serve: PathHandler = (ctx) =>
    sendTagged(
      ctx,
      hash(),
      JSON_TYPE,
      body,
      ctx.state.info.query.get('hash') === hash() ? FOREVER : undefined,
    );
  return { path: rootPathOf(registration), hash, serve };
}

/** The first spelling is the valid media type, and the one that is answered. Older clients ask for the second. */
const V2_PROTOBUF = 'application/com.github.proto-openapi.spec.v2.v1.0+protobuf';
const V2_TYPES = [JSON_TYPE, V2_PROTOBUF, 'application/com.github.proto-openapi.spec.v2@v1.0+protobuf'];

/** One document for all group versions, which loads every kind when it is first asked for. */
function serveV2(scheme: Scheme, ownVersion: string, hash: () => string): PathHandler {
  const document = lazy(async () => {
    const { openApiV2Document } = await import('./v2.js');
    const described = scheme.groups
      .flatMap(({ versions }) => versions)
      .map(async (version) => ({ ...version, routes: await routesOf(scheme, version) }));
    return openApiV2Document({ title: 'kindsmith', version: ownVersion }, await Promise.all(described));
  });
  const json = lazy(async () => Buffer.from(printJson(await document())));
  const protobuf = lazy(async () => (await import('./v2-protobuf.js')).encodeOpenApiV2(await document()));
  return (ctx) =>
    negotiate(ctx, V2_TYPES).type === JSON_TYPE
      ? sendTagged(ctx, hash(), JSON_TYPE, json)
      : sendTagged(ctx, `${hash()}-protobuf`, V2_PROTOBUF, protobuf);
}

/** Gives the paths of what is served when it is called. A document outlasts changes to other group versions. */
export function openApiPaths(scheme: Scheme, ownVersion: string): () => Paths {
  const known = new WeakMap<GroupVersionRegistration, Document>();
  const documentFor = (version: GroupVersionRegistration) =>
    cached(known, version, () => documentOf(scheme, version, ownVersion));
  return () =>
    pathsOf(
      scheme,
      ownVersion,
      scheme.groups.flatMap(({ versions }) => versions.map(documentFor)),
    );
}

type Document = ReturnType<typeof documentOf>;

function pathsOf(scheme: Scheme, ownVersion: string, documents: readonly Document[]): Paths {
  const index = lazy(() =>
    documents.map(({ path, hash }) => [path, { serverRelativeURL: `/openapi/v3/${path}?hash=${hash()}` }]),
  );
  const hashOfAll = lazy(() => digest(index()));
  return {
    '/openapi/v2': serveV2(scheme, ownVersion, hashOfAll),
    '/openapi/v3': (ctx) => sendValue(ctx, 200, { paths: Object.fromEntries(index()) }),
    ...Object.fromEntries(documents.map(({ path, serve }) => [`/openapi/v3/${path}`, serve])),
  };
}
