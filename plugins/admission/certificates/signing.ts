import type { CertificateSigningRequest } from '../../../generated/certificates.k8s.io/v1/types.js';
import type { AdmissionPlugin } from '../../../runtime/admission.js';
import { deepEqual } from '../../../runtime/values/json.js';
import type { AdmissionContext } from '../plugin.js';
import { updated } from '../written.js';
import { checkSignerAccess } from './signer-access.js';

/** Only a request's signer changes its certificate or its conditions through `status`. */
export default function certificateSigning({ authorize }: AdmissionContext): AdmissionPlugin {
  return {
    async validate(request) {
      const [object, old] = updated<CertificateSigningRequest>(request, 'status');
      if (old && !deepEqual(object?.status ?? {}, old.status ?? {}))
        await checkSignerAccess(authorize, request, 'sign', old.spec.signerName);
    },
  };
}
