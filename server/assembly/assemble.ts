import { chainAdmission, type ChainedPlugin } from '../../runtime/admission.js';
import type { ApiServer } from '../../runtime/api-server.js';
import type { Client } from '../../runtime/client/client.js';
import { Metrics } from '../../runtime/metrics/metrics.js';
import { PluginHost } from '../../runtime/plugin.js';
import type { Scheme } from '../../runtime/scheme.js';
import { accessOf } from '../access/access.js';
import type { Harness } from '../harness.js';
import { apiOf } from './api.js';
import type { Ingredients } from './ingredients.js';
import { partsOf } from './parts.js';
import { pluginsOf } from './plugins.js';
import { schemeOf } from './scheme.js';

export interface Assembly {
  readonly api: ApiServer;
  readonly plugins: PluginHost;
}

const tracked = (client: Client, harness: Harness | undefined): Client =>
  harness ? { ...client, send: (request) => harness.track(client.send(request)) } : client;

/** Puts the runtime, the groups and the plugins together. The server is ready once its plugins have started. */
export function assemble(ingredients: Ingredients): Assembly {
  const { harness, logger } = ingredients;
  const metrics = new Metrics(ingredients.metrics);
  const access = accessOf(
    ingredients,
    () => scheme,
    () => api.client,
  );
  // Plugins read objects through the scheme, whose stores in turn call the plugins.
  const chain: ChainedPlugin[] = [];
  const scheme: Scheme = schemeOf(ingredients, access, metrics, {
    admission: chainAdmission(chain, metrics),
    client: { namespace: 'default', send: (request) => api.client.send(request) },
  });
  const parts = partsOf(ingredients, access, metrics, scheme);
  const plugins = new PluginHost(pluginsOf(ingredients, parts), () => ({
    client: tracked(api.client, harness),
    logger,
  }));
  for (const steps of plugins.admission)
    chain.push({ ...steps, seesAll: ingredients.plugins.some(({ name }) => name === steps.name) });
  const api: ApiServer = apiOf(ingredients, parts, plugins.healthChecks);
  return { api, plugins };
}
