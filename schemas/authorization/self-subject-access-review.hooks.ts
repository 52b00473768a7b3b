import type { RequestContext } from 'kindsmith/hooks';
import type { SelfSubjectAccessReview } from '../../generated/authorization.k8s.io/v1/types.js';
import { answer, checkNoMetadata, checkQuestion, refuse } from './access.js';

export async function create(review: SelfSubjectAccessReview, context: RequestContext): Promise<void> {
  const { metadata, spec } = review;
  refuse([...checkQuestion(spec), ...checkNoMetadata(metadata)]);
  review.status = await answer(spec, context.user, context);
}
