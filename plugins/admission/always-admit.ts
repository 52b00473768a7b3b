import type { AdmissionPlugin } from '../../runtime/admission.js';

/** Does nothing. It exists so that a list of plugins that names it is accepted. */
export default function alwaysAdmit(): AdmissionPlugin {
  return {};
}
