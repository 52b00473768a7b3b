import type { Service } from '../../generated/core/v1/types.js';
import type { AdmissionPlugin } from '../../runtime/admission.js';
import { forbidden } from '../../runtime/errors/status-error.js';
import type { ApiObject } from '../../runtime/meta/types.js';

// It sees only services.
const addressesOf = (object: ApiObject | undefined) =>
  (object as Service | undefined)?.spec?.externalIPs ?? [];

/** A Service may keep or lose its external addresses, but gains none. */
export default function denyServiceExternalIPs(): AdmissionPlugin {
  return {
    validate({ resource, subresource, name, object, oldObject }) {
      const known = new Set(addressesOf(oldObject));
      if (subresource || addressesOf(object).every((address) => known.has(address))) return;
      throw forbidden(resource, name, 'Use of external IPs is denied by admission control');
    },
  };
}
