import type { ResourceQuota } from '../../../generated/core/v1/types.js';
import type { AdmissionPlugin } from '../../../runtime/admission.js';
import { lazy } from '../../../runtime/values/lazy.js';
import { mirror } from '../../stored/mirror.js';
import type { AdmissionContext } from '../plugin.js';

/** Charges a write to the quotas of its namespace, and refuses one that they have no room for. */
export default async function resourceQuota(context: AdmissionContext): Promise<AdmissionPlugin> {
  const limited = await limitedBy(context.config);
  const quotasIn = await mirror<ResourceQuota>(context, { group: '', plural: 'resourcequotas' });
  const charger = lazy(async () => (await import('./charge.js')).charger(context, limited));
  return {
    validate(request) {
      if (!request.namespace || !request.object) return;
      const quotas = quotasIn(request.namespace);
      if (quotas.length > 0 || limited.length > 0) return charger().then((charge) => charge(request, quotas));
    },
  };
}

async function limitedBy(config: AdmissionContext['config']) {
  return config ? (await import('./config.js')).limitedResourcesOf(config) : [];
}

export const checkConfig = limitedBy;
