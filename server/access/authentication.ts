import { bearerHeader, bearerProtocol } from '../../plugins/authentication/bearer.js';
import { bootstrapTokens } from '../../plugins/authentication/bootstrap-tokens.js';
import { chain, type AnonymousAccess } from '../../plugins/authentication/chain.js';
import { clientCertificate } from '../../plugins/authentication/client-certificate.js';
import { extensionConfig } from '../../plugins/authentication/extension-config.js';
import { frontProxy, type FrontProxy } from '../../plugins/authentication/front-proxy.js';
import { tokenFile } from '../../plugins/authentication/token-file.js';
import { tokenWebhook } from '../../plugins/authentication/token-webhook.js';
import { tokenUnion } from '../../plugins/authentication/tokens.js';
import { webhook } from '../../plugins/webhooks/webhook.js';
import type { Authenticator, TokenAuthenticator } from '../../runtime/access.js';
import { UserError } from '../../runtime/errors/user-error.js';
import type { Plugin } from '../../runtime/plugin.js';
import type { Ingredients } from '../assembly/ingredients.js';
import { readFlagFile } from '../flags/file.js';
import type { ServerConfig } from '../options.js';
import { ClientAuthorities } from './client-authorities.js';

export interface Authentication {
  readonly authenticate: Authenticator;
  readonly authenticateToken: TokenAuthenticator;
  readonly plugins: readonly Plugin[];
  /** Tells extension servers whom to believe. One replica runs it at a time. */
  readonly publisher: Plugin;
}

function frontProxyLists(flags: ServerConfig): Omit<FrontProxy, 'authorities'> {
  return {
    allowedNames: flags.requestheaderAllowedNames ?? [],
    usernameHeaders: flags.requestheaderUsernameHeaders ?? [],
    uidHeaders: flags.requestheaderUidHeaders ?? [],
    groupHeaders: flags.requestheaderGroupHeaders ?? [],
    extraPrefixes: flags.requestheaderExtraHeadersPrefix ?? [],
  };
}

export function checkFrontProxy(flags: ServerConfig): void {
  if (flags.requestheaderClientCaFile || Object.values(frontProxyLists(flags)).flat().length === 0) return;
  throw new UserError('the other --requestheader flags need --requestheader-client-ca-file');
}

function anonymousOf(flags: Ingredients, fromFile: AnonymousAccess | undefined): AnonymousAccess {
  const { anonymousAuth, authorizationMode } = flags;
  // A server that allows everything would otherwise be open to everyone.
  return fromFile ?? { enabled: (anonymousAuth ?? true) && !authorizationMode.includes('AlwaysAllow') };
}

function tokenWebhookOf(flags: Ingredients) {
  const { authenticationTokenWebhookConfigFile: file, egress, logger } = flags;
  if (!file) return undefined;
  const flag = '--authentication-token-webhook-config-file';
  const server = webhook({ name: 'authentication-token-webhook', flag, file, dial: egress.controlplane });
  const { authenticationTokenWebhookVersion: version, authenticationTokenWebhookCacheTtl: cacheMs } = flags;
  return {
    plugin: server.plugin,
    authenticate: tokenWebhook({ webhook: server, version, cacheMs, logger, now: flags.clock.now }),
  };
}

/**
 * `tokens` are those of service accounts and of OpenID Connect, `audiences` are the server's own, and
 * `anonymous` comes from the file of `--authentication-config`.
 */
export function authenticationOf(
  ingredients: Ingredients,
  tokens: readonly TokenAuthenticator[],
  audiences: readonly string[] = [],
  anonymous?: () => AnonymousAccess | undefined,
): Authentication {
  const { adminToken, storage, tokenAuthFile, enableBootstrapTokenAuth, proxyClient } = ingredients;
  const { now } = ingredients.clock;
  const { users, proxies, onChange } = ingredients.clientAuthorities ?? new ClientAuthorities(ingredients);
  const proxy = proxies().length > 0 ? { authorities: proxies, ...frontProxyLists(ingredients) } : undefined;
  const remote = tokenWebhookOf(ingredients);
  const authenticators = [
    ...(ingredients.harness ? [ingredients.harness.authenticate] : []),
    ...(tokenAuthFile ? [readFlagFile('--token-auth-file', tokenAuthFile, tokenFile)] : []),
    ...(enableBootstrapTokenAuth ? [bootstrapTokens(storage, now)] : []),
    ...tokens,
    ...(remote ? [remote.authenticate] : []),
  ];
  const authenticateToken = tokenUnion({ adminToken, authenticators, audiences, now });
  const links = [
    ...(proxy ? [frontProxy(proxy, now)] : []),
    ...(users().length > 0 ? [clientCertificate(users, now)] : []),
    bearerHeader(authenticateToken),
    bearerProtocol(authenticateToken),
  ];
  const ownAuthority = async () => (await proxyClient()).authority;
  return {
    authenticate: chain(links, () => anonymousOf(ingredients, anonymous?.())),
    authenticateToken,
    plugins: remote ? [remote.plugin] : [],
    publisher: extensionConfig({
      storage,
      clientAuthorities: users,
      frontProxy: proxy,
      onAuthoritiesChange: onChange,
      ownAuthority,
    }),
  };
}
