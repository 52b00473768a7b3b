import type { CertificateSigningRequest } from '../../../generated/certificates.k8s.io/v1/types.js';
import type { AdmissionPlugin } from '../../../runtime/admission.js';
import type { AdmissionContext } from '../plugin.js';
import { updated } from '../written.js';
import { checkSignerAccess } from './signer-access.js';

export default function certificateApproval({ authorize }: AdmissionContext): AdmissionPlugin {
  return {
    async validate(request) {
      const [, old] = updated<CertificateSigningRequest>(request, 'approval');
      if (old) await checkSignerAccess(authorize, request, 'approve', old.spec.signerName);
    },
  };
}
