/** The resource under whose keys replicas keep the credentials that they share. Nothing serves it, and no CRD may. */
export const CREDENTIALS = {
  group: 'kindsmith.internal',
  plural: 'credentials',
  kind: 'Credential',
} as const;

export const CREDENTIAL_KEYS = `/registry/${CREDENTIALS.group}/${CREDENTIALS.plural}/`;
