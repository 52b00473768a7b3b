import type { TokenAuthenticator, User } from '../../runtime/access.js';
import type { Logger } from '../../runtime/logger.js';
import { isObject, type Json } from '../../runtime/values/json.js';
import { verdictCache } from '../webhooks/verdict-cache.js';
import type { Webhook } from '../webhooks/webhook.js';
import type { TokenVerdict } from './tokens.js';

export interface TokenWebhookConfig {
  readonly webhook: Webhook;
  readonly version: string;
  readonly cacheMs: number;
  readonly now?: () => number;
  readonly logger: Logger;
}

const malformed = () => new Error("the webhook's answer is not a well-formed TokenReview");

function text(value: Json | undefined): string {
  if (typeof value === 'string') return value;
  if (value === undefined || value === null) return '';
  throw malformed();
}

function texts(value: Json | undefined): string[] {
  const list = value ?? [];
  if (!Array.isArray(list)) throw malformed();
  return list.map(text);
}

function userIn(user: Json | undefined): User {
  if (!isObject(user)) throw malformed();
  const [name, uid, extra] = [text(user.username), text(user.uid), user.extra ?? {}];
  if (name === '' || !isObject(extra)) throw malformed();
  const entries = Object.entries(extra).map(([key, values]) => [key, texts(values)] as const);
  return {
    name,
    ...(uid && { uid }),
    groups: texts(user.groups),
    ...(entries.length > 0 && { extra: Object.fromEntries(entries) }),
  };
}

function verdictIn(review: Json | undefined, token: string, asked: readonly string[]): TokenVerdict {
  if (!isObject(review) || (review.kind ?? 'TokenReview') !== 'TokenReview') throw malformed();
  const status = review.status ?? {};
  if (!isObject(status)) throw malformed();
  if (status.authenticated !== true) {
    const error = text(status.error).replaceAll(token, '[token]');
    return error ? { error } : undefined;
  }
  const [user, named] = [userIn(status.user), texts(status.audiences)];
  if (asked.length === 0 || named.length === 0) return { user };
  const audiences = asked.filter((audience) => named.includes(audience));
  return audiences.length > 0 ? { user, audiences } : undefined;
}

/** Sends a TokenReview. A plain yes or no is remembered, and an error is not. */
export function tokenWebhook({
  webhook,
  version,
  cacheMs,
  logger,
  now,
}: TokenWebhookConfig): TokenAuthenticator {
  const remember = verdictCache<TokenVerdict>({
    lifetime: (verdict) => (verdict && 'error' in verdict ? 0 : cacheMs),
    now,
  });
  async function review(token: string, audiences: readonly string[]): Promise<TokenVerdict> {
    const spec = { token, ...(audiences.length > 0 && { audiences }) };
    const apiVersion = `authentication.k8s.io/${version}`;
    try {
      const answer = await webhook.post({
        kind: 'TokenReview',
        apiVersion,
        metadata: {},
        spec,
        status: { user: {} },
      });
      return verdictIn(answer, token, audiences);
    } catch (error) {
      logger.error('the token webhook failed', { reason: String(error) });
      throw error;
    }
  }
  return (token, audiences) => remember(JSON.stringify([token, audiences]), () => review(token, audiences));
}
