import { printJson } from '../codecs/json.js';
import { sendTagged } from '../http/respond.js';
import { rootPathOf } from '../meta/types.js';
import { JSON_TYPE } from '../negotiation/media-types.js';
import { sendValue } from '../negotiation/reply.js';
import type { PathHandler, Paths } from '../routing/paths.js';
import type { GroupVersionRegistration, Scheme } from '../scheme.js';
import { digest } from '../values/digest.js';
import { lazy } from '../values/lazy.js';

const FOREVER = { 'cache-control': 'private, max-age=31536000, immutable' };

/** A document is built from the installed routes when it is first asked for. Its hash needs none of them. */
function documentOf(scheme: Scheme, registration: GroupVersionRegistration, ownVersion: string) {
  const hash = lazy(() => digest([ownVersion, registration.resources.map((resource) => resource.digest)]));
  const body = lazy(async () => {
    const { openApiDocument } = await import('./v3.js');
    const services = await Promise.all(registration.resources.map((resource) => scheme.install(resource)));
    return Buffer.from(
      printJson(
        openApiDocument(
          registration,
          services.flatMap(({ routes }) => routes),
        ),
      ),
    );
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

export function openApiPaths(scheme: Scheme, ownVersion: string): Paths {
  const documents = scheme.groups.flatMap(({ versions }) =>
    versions.map((version) => documentOf(scheme, version, ownVersion)),
  );
  const index = lazy(() =>
    documents.map(({ path, hash }) => [path, { serverRelativeURL: `/openapi/v3/${path}?hash=${hash()}` }]),
  );
  return {
    '/openapi/v3': (ctx) => sendValue(ctx, 200, { paths: Object.fromEntries(index()) }),
    ...Object.fromEntries(documents.map(({ path, serve }) => [`/openapi/v3/${path}`, serve])),
  };
}
