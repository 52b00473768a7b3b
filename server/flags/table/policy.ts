import { authorizationModes } from '../../access/authorization-modes.js';
import * as values from '../values.js';

/** What a caller may do. */
export const policyFlags = {
  // Authorization
  authorizationMode: {
    placeholder: 'mode,...',
    description: 'the authorizers to ask, in order: Node, RBAC, ABAC, Webhook, AlwaysAllow, AlwaysDeny',
    default: 'Node,RBAC',
    ...authorizationModes,
  },
  authorizationPolicyFile: {
    placeholder: 'file',
    description: 'the policies of the ABAC mode, a JSON object on each line',
    ...values.path,
  },
  authorizationWebhookConfigFile: {
    placeholder: 'file',
    description: 'a kubeconfig that names the server which the Webhook mode asks',
    ...values.path,
  },
  authorizationWebhookVersion: {
    placeholder: 'version',
    description: 'the version of SubjectAccessReview that the webhook speaks: v1 or v1beta1',
    default: 'v1beta1',
    ...values.oneOf('v1', 'v1beta1'),
  },
  authorizationWebhookCacheAuthorizedTtl: {
    placeholder: 'duration',
    description: "how long the webhook's answer is kept if it allows",
    default: '5m',
    ...values.duration,
  },
  authorizationWebhookCacheUnauthorizedTtl: {
    placeholder: 'duration',
    description: 'how long any other answer of the webhook is kept',
    default: '30s',
    ...values.duration,
  },

  // Admission
  enableAdmissionPlugins: {
    placeholder: 'name,...',
    description: 'admission plugins to run beside the default ones; their order here does not matter',
    repeatable: true,
    ...values.list,
  },
  disableAdmissionPlugins: {
    placeholder: 'name,...',
    description: 'default admission plugins to leave out',
    repeatable: true,
    ...values.list,
  },
  admissionControlConfigFile: {
    placeholder: 'file',
    description: 'an AdmissionConfiguration, with the settings of admission plugins',
    ...values.path,
  },
} as const satisfies Record<string, values.Flag<unknown>>;
