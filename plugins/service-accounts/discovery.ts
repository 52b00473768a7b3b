// What lets others verify tokens without asking this server about each.
import type { Exchange } from '../../runtime/http/exchange.js';
import type { Paths } from '../../runtime/routing/paths.js';
import type { VerifyingKey } from './keys.js';
import { send } from '../../runtime/http/respond.js';

const KEYS_PATH = '/openid/v1/jwks';

interface DiscoveryConfig {
  readonly issuer: string;
  readonly jwksUri: string | undefined;
  readonly keys: () => Promise<readonly VerifyingKey[]>;
}

const isHttpsUrl = (text: string): boolean => URL.canParse(text) && new URL(text).protocol === 'https:';

/** Taken from the connection and not from `Host`, which the client chooses, since the answer may be cached. */
function ownOrigin({ req }: Exchange): string | undefined {
  const address = req.socket.localAddress?.replace(/^::ffff:(?=.*\.)/, '');
  return address && `https://${address.includes(':') ? `[${address}]` : address}:${req.socket.localPort}`;
}

const sendDocument = (ctx: Exchange, type: string, document: object) =>
  send(ctx, 200, type, Buffer.from(JSON.stringify(document)), { 'cache-control': 'public, max-age=3600' });

/** There are none for an issuer that OpenID Connect does not allow. */
export function issuerPaths({ issuer, jwksUri, keys }: DiscoveryConfig): Paths {
  if (!isHttpsUrl(issuer) || /[?#]/.test(issuer)) return {};
  return {
    '/.well-known/openid-configuration': async (ctx) =>
      sendDocument(ctx, 'application/json', {
        issuer,
        jwks_uri: jwksUri ?? (ownOrigin(ctx) ?? new URL(issuer).origin) + KEYS_PATH,
        response_types_supported: ['id_token'],
        subject_types_supported: ['public'],
        id_token_signing_alg_values_supported: [...new Set((await keys()).map(({ alg }) => alg))].sort(),
      }),
    [KEYS_PATH]: async (ctx) =>
      sendDocument(ctx, 'application/jwk-set+json', {
        keys: (await keys()).map(({ publicKey, kid, alg }) => ({
          use: 'sig',
          kid,
          alg,
          ...publicKey.export({ format: 'jwk' }),
        })),
      }),
  };
}
