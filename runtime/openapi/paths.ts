import { printJson } from '../codecs/json.js';
import { listedGroups, type ListedVersion } from '../discovery/listing.js';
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

interface Document {
  readonly path: string;
  readonly hash: () => string;
  readonly body: () => Promise<Buffer>;
}

async function routesOf(scheme: Scheme, { resources }: GroupVersionRegistration) {
  const services = await Promise.all(resources.map((resource) => scheme.install(resource)));
  return services.flatMap(({ routes }) => routes);
}

/** A document is built from the installed routes when it is first asked for. Its hash needs none of them. */
function documentOf(scheme: Scheme, registration: GroupVersionRegistration, ownVersion: string): Document {
  const hash = lazy(() => digest([ownVersion, registration.resources.map((resource) => resource.digest)]));
  const body = lazy(async () => {
    const { openApiDocument } = await import('./v3.js');
    return Buffer.from(printJson(openApiDocument(registration, await routesOf(scheme, registration))));
  });
  return { path: rootPathOf(registration), hash, body };
}

function remoteDocumentOf(version: ListedVersion): Document | undefined {
  const known = version.remote?.openApiV3;
  return known && { path: rootPathOf(version), hash: () => known.hash, body: async () => known.body };
}

function serveV3({ hash, body }: Document): PathHandler {
  return (ctx) =>
    sendTagged(
      ctx,
      hash(),
      JSON_TYPE,
      body,
      ctx.state.info.query.get('hash') === hash() ? FOREVER : undefined,
    );
}

/** The first spelling is the valid media type, and the one that is answered. Older clients ask for the second. */
const V2_PROTOBUF = 'application/com.github.proto-openapi.spec.v2.v1.0+protobuf';
const V2_TYPES = [JSON_TYPE, V2_PROTOBUF, 'application/com.github.proto-openapi.spec.v2@v1.0+protobuf'];

/** One document for all group versions, which loads every kind when it is first asked for. */
function serveV2(
  scheme: Scheme,
  versions: readonly ListedVersion[],
  ownVersion: string,
  hash: () => string,
): PathHandler {
  const document = lazy(async () => {
    const { openApiV2Document } = await import('./v2.js');
    const described = versions
      .flatMap(({ local }) => local ?? [])
      .map(async (version) => ({ ...version, routes: await routesOf(scheme, version) }));
    const own = openApiV2Document({ title: 'kindsmith', version: ownVersion }, await Promise.all(described));
    for (const { paths, definitions } of versions.flatMap(({ remote }) => remote?.openApiV2 ?? [])) {
      Object.assign(own.paths, paths);
      // Another server cannot redefine what is already there.
      own.definitions = { ...definitions, ...own.definitions };
    }
    return own;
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
  return () => {
    const versions = listedGroups(scheme).flatMap((group) => group.versions);
    const documents = versions.flatMap((each) =>
      each.local ? documentFor(each.local) : (remoteDocumentOf(each) ?? []),
    );
    const index = lazy(() =>
      documents.map(({ path, hash }) => [path, { serverRelativeURL: `/openapi/v3/${path}?hash=${hash()}` }]),
    );
    const hashOfAll = lazy(() =>
      digest([index(), versions.flatMap(({ remote }) => remote?.openApiV2?.hash ?? [])]),
    );
    return {
      '/openapi/v2': serveV2(scheme, versions, ownVersion, hashOfAll),
      '/openapi/v3': (ctx) => sendValue(ctx, 200, { paths: Object.fromEntries(index()) }),
      ...Object.fromEntries(documents.map((document) => [`/openapi/v3/${document.path}`, serveV3(document)])),
    };
  };
}
