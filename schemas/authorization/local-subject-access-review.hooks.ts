import { field, type RequestContext } from 'kindsmith/hooks';
import type { LocalSubjectAccessReview } from '../../generated/authorization.k8s.io/v1/types.js';
import {
  answer,
  checkNoMetadata,
  checkQuestion,
  checkSubject,
  invalidPath,
  refuse,
  subjectOf,
} from './access.js';

export async function create(review: LocalSubjectAccessReview, context: RequestContext): Promise<void> {
  const { metadata, spec } = review;
  const errors = [...checkQuestion(spec), ...checkSubject(spec), ...checkNoMetadata(metadata)];
  const { resourceAttributes, nonResourceAttributes } = spec;
  if (resourceAttributes && resourceAttributes.namespace !== metadata.namespace) {
    const { namespace = '' } = resourceAttributes;
    errors.push(
      field.invalid('spec.resourceAttributes.namespace', namespace, 'must match metadata.namespace'),
    );
  }
  if (nonResourceAttributes)
    errors.push(invalidPath(nonResourceAttributes, 'disallowed on this kind of request'));
  refuse(errors);
  review.status = await answer(spec, subjectOf(spec), context);
}
