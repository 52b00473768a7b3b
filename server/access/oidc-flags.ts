import { groupsClaim, requiredClaim, usernameClaim } from '../../plugins/authentication/oidc/claims.js';
import {
  ALGORITHMS,
  checkedAuthorities,
  urlFault,
  type Issuer,
} from '../../plugins/authentication/oidc/issuer.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { quote } from '../../runtime/values/quote.js';
import { readFlagFile } from '../flags/file.js';
import { flagName } from '../flags/flags.js';
import type { ServerConfig } from '../options.js';

function usernamePrefix({ oidcIssuerUrl, oidcUsernameClaim, oidcUsernamePrefix }: ServerConfig): string {
  if (oidcUsernamePrefix) return oidcUsernamePrefix === '-' ? '' : oidcUsernamePrefix;
  return oidcUsernameClaim === 'email' ? '' : `${oidcIssuerUrl}#`;
}

/** The issuer that the `--oidc-*` flags describe, if any is given. */
export function issuerOfFlags(config: ServerConfig): Issuer | undefined {
  const given = Object.entries(config).find(([option, value]) => option.startsWith('oidc') && value?.length);
  if (!given) return undefined;
  const { oidcIssuerUrl: url, oidcClientId, oidcCaFile, oidcGroupsClaim, oidcGroupsPrefix = '' } = config;
  if (!url || !oidcClientId)
    throw new UserError(`${flagName(given[0])} needs ${url ? '--oidc-client-id' : '--oidc-issuer-url'}`);
  const fault = urlFault(url);
  if (fault) throw new UserError(`--oidc-issuer-url: ${fault}`);
  const algorithms = config.oidcSigningAlgs?.length ? config.oidcSigningAlgs : ['RS256'];
  const unknown = algorithms.find((name) => !ALGORITHMS.includes(name));
  if (unknown)
    throw new UserError(`--oidc-signing-algs must be among ${ALGORITHMS.join(', ')}, not ${quote(unknown)}`);
  return {
    url,
    ca: oidcCaFile && readFlagFile('--oidc-ca-file', oidcCaFile, checkedAuthorities),
    audiences: [oidcClientId],
    algorithms,
    mapping: {
      claimRules: config.oidcRequiredClaim.map(({ claim, value }) => requiredClaim(claim, value)),
      username: usernameClaim(config.oidcUsernameClaim || 'sub', usernamePrefix(config)),
      groupsClaim: oidcGroupsClaim,
      groups: oidcGroupsClaim ? groupsClaim(oidcGroupsClaim, oidcGroupsPrefix) : undefined,
    },
  };
}
