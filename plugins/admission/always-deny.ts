import type { AdmissionPlugin } from '../../runtime/admission.js';
import { SERVER_USER } from '../../runtime/client/in-process.js';
import { forbidden } from '../../runtime/errors/status-error.js';

/** Refuses every write but the server's own, without which it could not start. */
export default function alwaysDeny(): AdmissionPlugin {
  return {
    mutate({ user, resource, name }) {
      if (user !== SERVER_USER)
        throw forbidden(resource, name, 'admission control is denying all modifications');
    },
  };
}
