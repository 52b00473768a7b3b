import type { CertificateSigningRequest } from '../../../generated/certificates.k8s.io/v1/types.js';
import { PRIVILEGED_GROUP } from '../../../runtime/access.js';
import type { AdmissionPlugin } from '../../../runtime/admission.js';
import { organizationsOf } from '../../../schemas/certificates/pem.js';
import { created, refusal } from '../written.js';

const SIGNER = 'kubernetes.io/kube-apiserver-client';

/** Nobody may ask for a client certificate that no authorizer could restrain. */
export default function certificateSubjectRestriction(): AdmissionPlugin {
  return {
    async validate(request) {
      const spec = created<CertificateSigningRequest>(request)?.spec;
      if (spec?.signerName === SIGNER && (await organizationsOf(spec.request)).includes(PRIVILEGED_GROUP))
        throw refusal(request, `use of ${SIGNER} signer with ${PRIVILEGED_GROUP} group is not allowed`);
    },
  };
}
