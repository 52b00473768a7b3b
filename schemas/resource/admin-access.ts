import { field, type FieldError, type RequestContext } from 'kindsmith/hooks';

const LABEL = 'resource.kubernetes.io/admin-access';

/** `wishes` says, for each item of the list at `path`, whether it asks for admin access. */
export async function checkAdminAccess(
  path: string,
  wishes: readonly (boolean | undefined)[],
  { client, namespace }: RequestContext,
): Promise<FieldError[]> {
  const index = wishes.indexOf(true);
  if (index < 0) return [];
  const { namespaces } = await import('../../generated/core/v1/client.js');
  const found = await namespaces(client).find(namespace);
  if (found?.metadata.labels?.[LABEL] === 'true') return [];
  const why = `admin access to devices requires the \`${LABEL}: true\` label on the containing namespace`;
  return [field.forbidden(`${path}[${index}].adminAccess`, why)];
}
