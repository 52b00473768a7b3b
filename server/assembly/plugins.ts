import type { Namespace } from '../../generated/core/v1/types.js';
import { kubernetesService } from '../../plugins/bootstrap/kubernetes-service.js';
import { NAMESPACES, systemNamespaces } from '../../plugins/bootstrap/system-namespaces.js';
import { systemPriorityClasses } from '../../plugins/bootstrap/system-priority-classes.js';
import { controllers } from '../../plugins/controllers/controllers.js';
import { OpenCharges, type Charges } from '../../plugins/quota/open-charges.js';
import { SharedCharges } from '../../plugins/quota/shared-charges.js';
import { onLeader } from '../../plugins/replicas/leadership.js';
import { tokenTracking } from '../../plugins/service-accounts/token-tracking.js';
import { loopback } from '../../runtime/loopback.js';
import type { BuiltInPlugin } from '../../runtime/plugin.js';
import { admissionOf } from './admission.js';
import type { Ingredients } from './ingredients.js';
import type { Parts } from './parts.js';

function controllersOf(ingredients: Ingredients, { scheme, self }: Parts, charges: Charges) {
  const options = {
    namespacesRequired: !ingredients.disableAdmissionPlugins.flat().includes('NamespaceLifecycle'),
    namespaceDelayMs: ingredients.testMode?.namespaceDelayMs,
    charges,
    clock: ingredients.clock,
    track: ingredients.harness?.track,
  };
  return controllers(scheme, ingredients.controllers, options, self.whileLeading);
}

/** Every plugin of a server, in the order in which they start. */
export function pluginsOf(ingredients: Ingredients, parts: Parts): BuiltInPlugin[] {
  const { storage, clock, securePort, dial, egress, tracer } = ingredients;
  const { scheme, metrics, resolveService, authentication, authorization, self } = parts;
  const { authorize } = authorization;
  const charges = storage.catchUp ? new SharedCharges(storage) : new OpenCharges();
  const services = { scheme, storage, authorize, resolveService, dial, egress, tracer, metrics, charges };
  const admission = admissionOf(ingredients, { ...services, flags: ingredients });
  return [
    ...admission.early,
    parts.crds.plugin,
    systemNamespaces(loopback<Namespace>(scheme, NAMESPACES)),
    ...authorization.plugins,
    ...kubernetesService({ scheme, storage, clock, blocks: ingredients.serviceClusterIpRange, securePort }),
    ...systemPriorityClasses(scheme, storage),
    ...authentication.plugins,
    onLeader(self.whileLeading, authentication.publisher),
    ...parts.oidc.plugins,
    ...(ingredients.kubernetes ? [onLeader(self.whileLeading, tokenTracking(storage, clock.now))] : []),
    ...parts.flowControl.plugins,
    // These two come late, so that every kind that is going to be served already is.
    ...parts.aggregator.plugins,
    ...controllersOf(ingredients, parts, charges),
    ...ingredients.plugins,
    ...admission.late,
    authorization.guard,
    ...self.plugins,
  ];
}
