import type { Context } from 'kindsmith/hooks';
import type { SelfSubjectReview } from '../../generated/authentication.k8s.io/v1/types.js';
import { timestamp } from '../../runtime/meta/types.js';
import { userInfoOf } from './user-info.js';

export function create(review: SelfSubjectReview, { user, now }: Context<SelfSubjectReview>): void {
  review.metadata = { creationTimestamp: timestamp(now()) };
  review.status = { userInfo: userInfoOf(user) };
}
