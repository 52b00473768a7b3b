import type { Context } from 'kindsmith/hooks';
import type { TokenReview } from '../../generated/authentication.k8s.io/v1/types.js';
import { badRequest } from '../../runtime/errors/status-error.js';
import { userInfoOf } from './user-info.js';

const REFUSED = 'invalid bearer token';

/** The authenticators' reasons, which are in brackets if there are several, follow the general one. */
const refusal = (reasons: string | undefined) =>
  reasons ? `[${REFUSED}, ${reasons.replace(/^\[(.*)\]$/s, '$1')}]` : REFUSED;

export async function create(review: TokenReview, { settings }: Context<TokenReview>): Promise<void> {
  const { token, audiences = [] } = review.spec;
  if (!token) throw badRequest('token is required for TokenReview in authentication');
  const verdict = await settings.authenticateToken(token, audiences);
  review.status =
    verdict && 'user' in verdict
      ? { authenticated: true, user: userInfoOf(verdict.user), audiences: [...(verdict.audiences ?? [])] }
      : { error: refusal(verdict?.error) };
}
