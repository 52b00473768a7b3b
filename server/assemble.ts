import type { Namespace } from '../generated/core/v1/types.js';
import { namespaceLifecycle } from '../plugins/admission/namespace-lifecycle.js';
import { adminTokenOrAnonymous } from '../plugins/authentication/admin-token.js';
import { privilegedOrPublic } from '../plugins/authorization/privileged.js';
import { ensureSystemNamespaces, NAMESPACES } from '../plugins/bootstrap/system-namespaces.js';
import { chainAdmission, type AdmissionPlugin } from '../runtime/admission.js';
import { createApiServer, type ApiServer } from '../runtime/api-server.js';
import type { Logger } from '../runtime/logger.js';
import { loopback } from '../runtime/loopback.js';
import { Scheme, type GroupVersionRegistration } from '../runtime/scheme.js';
import type { Storage } from '../runtime/storage/storage.js';
import { servedGroups } from './presets.js';

export interface Ingredients {
  readonly storage: Storage;
  /** The project's own. */
  readonly groups: readonly GroupVersionRegistration[];
  readonly adminToken: string;
  readonly logger: Logger;
  readonly version: string;
}

/** Puts the runtime, the groups and the plugins together. The server is ready when this resolves. */
export async function assemble({
  storage,
  groups,
  adminToken,
  logger,
  version,
}: Ingredients): Promise<ApiServer> {
  // Plugins read objects through the scheme, whose stores in turn call the plugins.
  const plugins: AdmissionPlugin[] = [];
  const scheme = new Scheme(servedGroups(groups), {
    storage,
    admission: chainAdmission(plugins),
    client: { namespace: 'default', send: (request) => api.client.send(request) },
    now: Date.now,
  });
  const namespaces = loopback<Namespace>(scheme, NAMESPACES);
  plugins.push(namespaceLifecycle(namespaces));

  const api: ApiServer = createApiServer({
    scheme,
    authenticate: adminTokenOrAnonymous(adminToken),
    authorize: privilegedOrPublic,
    healthChecks: [{ name: 'storage', passes: async () => (await storage.revision()) > 0 }],
    logger,
    version,
  });
  await ensureSystemNamespaces(namespaces);
  return api;
}
