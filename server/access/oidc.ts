import type { AnonymousAccess } from '../../plugins/authentication/chain.js';
import type { AuthenticationConfig } from '../../plugins/authentication/oidc/config.js';
import type { IdTokens } from '../../plugins/authentication/oidc/id-tokens.js';
import type { Issuer } from '../../plugins/authentication/oidc/issuer.js';
import type { TokenAuthenticator } from '../../runtime/access.js';
import { UserError } from '../../runtime/errors/user-error.js';
import type { Plugin } from '../../runtime/plugin.js';
import { quote } from '../../runtime/values/quote.js';
import type { ServerConfig } from '../options.js';
import { issuerOfFlags } from './oidc-flags.js';

export interface Oidc {
  readonly tokens: readonly TokenAuthenticator[];
  readonly plugins: readonly Plugin[];
  /** What the configuration file says of requests without credentials, if anything. */
  readonly anonymous?: () => AnonymousAccess | undefined;
}

function checkIssuer({ url, network }: Issuer, { serviceAccountIssuer, egress }: ServerConfig): void {
  if (network && !egress.selected.includes(network))
    throw new UserError(
      `egressSelectorType: ${network} needs that selection in --egress-selector-config-file`,
    );
  if (serviceAccountIssuer.includes(url))
    throw new UserError(`the OpenID Connect issuer ${quote(url)} is also a --service-account-issuer`);
}

export function checkedIssuerOfFlags(config: ServerConfig): Issuer | undefined {
  const issuer = issuerOfFlags(config);
  if (issuer) checkIssuer(issuer, config);
  return issuer;
}

/** Refuses a content that does not fit the flags, now and whenever the file changes. */
export async function openAuthenticationConfig(path: string, config: ServerConfig) {
  return (await import('./authentication-config.js')).openConfigFile(path, (content) => {
    if (config.oidcIssuerUrl && content.issuers.length > 0)
      throw new UserError('jwt: cannot be combined with the --oidc-* flags');
    if (content.anonymous && config.anonymousAuth !== undefined)
      throw new UserError('anonymous: cannot be combined with --anonymous-auth');
    for (const issuer of content.issuers) checkIssuer(issuer, config);
  });
}

/** What the `--oidc-*` flags and `--authentication-config` ask for. Without them it loads and costs nothing. */
export function oidcOf(config: ServerConfig): Oidc {
  const { authenticationConfig: path, dial, egress } = config;
  const ofFlags = checkedIssuerOfFlags(config);
  if (!ofFlags && !path) return { tokens: [], plugins: [] };

  let verifier: IdTokens | undefined;
  // Until the file is read, no stranger is let in.
  let anonymous: AnonymousAccess | undefined = path ? { enabled: false } : undefined;

  const plugin: Plugin = {
    name: 'oidc',
    async postStart(context) {
      const file = path ? await openAuthenticationConfig(path, config) : undefined;
      const { idTokens } = await import('../../plugins/authentication/oidc/id-tokens.js');
      const started = (verifier = idTokens({ ...context, dial, egress }, config.clock.now));
      const apply = ({ issuers }: AuthenticationConfig) => started.trust(ofFlags ? [ofFlags] : issuers);
      apply(file?.initial ?? { issuers: [] });
      file?.follow(apply, context);
      anonymous = file?.initial.anonymous;
    },
  };

  return {
    tokens: [(token, audiences) => verifier?.authenticate(token, audiences)],
    plugins: [plugin],
    anonymous: () => anonymous,
  };
}
