import type { Authorizer } from '../../../runtime/access.js';
import type { AdmissionRequest } from '../../../runtime/admission.js';
import { quote } from '../../../runtime/values/quote.js';
import { refusal } from '../written.js';

const SIGNERS = {
  group: 'certificates.k8s.io',
  version: '*',
  plural: 'signers',
  subresource: '',
  namespace: '',
};

/** The user must hold the verb on the signer, or on every signer of its domain. */
export async function checkSignerAccess(
  authorize: Authorizer,
  request: AdmissionRequest,
  verb: 'approve' | 'sign',
  signer = '',
): Promise<void> {
  for (const name of [signer, `${signer.split('/')[0]}/*`]) {
    const { decision } = await authorize({
      user: request.user,
      verb,
      path: '',
      resource: { ...SIGNERS, name },
    });
    if (decision === 'allow') return;
  }
  throw refusal(request, `user not permitted to ${verb} requests with signerName ${quote(signer)}`);
}
