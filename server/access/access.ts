import type { Client } from '../../runtime/client/client.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Ingredients } from '../assembly/ingredients.js';
import { authenticationOf } from './authentication.js';
import { authorizationOf } from './authorization.js';
import { oidcOf } from './oidc.js';
import { serviceAccountsOf } from './service-accounts.js';

export type Access = ReturnType<typeof accessOf>;

/** Who a caller is, and what they may do. Neither function is called before the server is whole. */
export function accessOf(ingredients: Ingredients, scheme: () => Scheme, client: () => Client) {
  const authorization = authorizationOf(ingredients, scheme);
  const accounts = serviceAccountsOf(ingredients, client);
  const oidc = oidcOf(ingredients);
  const tokens = [accounts.authenticate, ...oidc.tokens];
  const authentication = authenticationOf(ingredients, tokens, accounts.issuer.audiences, oidc.anonymous);
  return { authentication, authorization, accounts, oidc };
}
