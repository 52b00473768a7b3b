import type { Context } from 'kindsmith/hooks';
import type { ServiceAccount } from '../../generated/core/v1/types.js';

export { token } from '../authentication/token-request.js';

const ENFORCE = 'kubernetes.io/enforce-mountable-secrets';

const enforces = (account?: ServiceAccount) => account?.metadata.annotations?.[ENFORCE] !== undefined;

function keepSecretNames(account: ServiceAccount): void {
  account.secrets &&= account.secrets.map(({ name }) => (name ? { name } : {}));
}

export { keepSecretNames as prepareForCreate, keepSecretNames as prepareForUpdate };

export function warnings(account: ServiceAccount, { old }: Context<ServiceAccount>): string[] {
  if (!enforces(account) || enforces(old)) return [];
  return [
    `metadata.annotations[${ENFORCE}]: deprecated in v1.32+; prefer separate namespaces to isolate access to mounted secrets`,
  ];
}
