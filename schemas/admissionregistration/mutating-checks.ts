import type { FieldError } from 'kindsmith/hooks';
import type { MatchResources } from '../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import { checkOneOf } from '../common/checks.js';

/** A delete has no object to change. */
export function checkMutableOperations(match: MatchResources | undefined, path: string): FieldError[] {
  return (match?.resourceRules ?? [])
    .flatMap(({ operations = [] }) => operations)
    .flatMap((each) =>
      checkOneOf(`${path}.resourceRules.operations`, each, ['*', 'CONNECT', 'CREATE', 'UPDATE']),
    );
}
