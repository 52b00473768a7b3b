import { serviceAccountTokens } from '../../plugins/service-accounts/authenticator.js';
import { issuerPaths } from '../../plugins/service-accounts/discovery.js';
import { parseVerifyingKeys } from '../../plugins/service-accounts/keys.js';
import { tokenSigner } from '../../plugins/service-accounts/signing.js';
import type { TokenAuthenticator } from '../../runtime/access.js';
import type { Client } from '../../runtime/client/client.js';
import { UserError } from '../../runtime/errors/user-error.js';
import type { Paths } from '../../runtime/routing/paths.js';
import type { TokenIssuer } from '../../plugins/service-accounts/settings.js';
import type { Ingredients } from '../assembly/ingredients.js';
import { readFlagFile } from '../flags/file.js';

export interface ServiceAccounts {
  readonly issuer: TokenIssuer;
  readonly authenticate: TokenAuthenticator;
  readonly paths: Paths;
}

/** The one that new tokens name. */
export function firstIssuer({
  serviceAccountIssuer: [issuer],
}: Pick<Ingredients, 'serviceAccountIssuer'>): string {
  if (issuer === undefined) throw new UserError('--service-account-issuer must name at least one issuer');
  return issuer;
}

export function serviceAccountsOf(ingredients: Ingredients, client: () => Client): ServiceAccounts {
  const { storage, signingKey, serviceAccountIssuer: issuers, serviceAccountLookup: lookup } = ingredients;
  const issuer = firstIssuer(ingredients);
  const named = ingredients.apiAudiences.flat();
  const audiences = named.length > 0 ? named : issuers;
  const given = ingredients.serviceAccountKeyFile.flatMap((file) =>
    readFlagFile('--service-account-key-file', file, parseVerifyingKeys),
  );
  const records = { storage, client, now: ingredients.clock.now };
  const keys = async () => [...new Map([await signingKey(), ...given].map((key) => [key.kid, key])).values()];
  return {
    issuer: {
      audiences,
      maxSeconds: ingredients.serviceAccountMaxTokenExpiration || Infinity,
      extendsExpiry: ingredients.serviceAccountExtendTokenExpiration,
      sign: tokenSigner(issuer, signingKey),
    },
    authenticate: serviceAccountTokens({ issuers, audiences, keys, lookup, ...records }),
    paths: issuerPaths({ issuer, jwksUri: ingredients.serviceAccountJwksUri, keys }),
  };
}
