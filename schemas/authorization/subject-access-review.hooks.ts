import type { RequestContext } from 'kindsmith/hooks';
import type { SubjectAccessReview } from '../../generated/authorization.k8s.io/v1/types.js';
import { answer, checkNoMetadata, checkQuestion, checkSubject, refuse, subjectOf } from './access.js';

export async function create(review: SubjectAccessReview, context: RequestContext): Promise<void> {
  const { metadata, spec } = review;
  refuse([...checkQuestion(spec), ...checkSubject(spec), ...checkNoMetadata(metadata)]);
  review.status = await answer(spec, subjectOf(spec), context);
}
