import type {
  ParamKind,
  ParamRef,
} from '../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import { formatLabelSelector } from '../common/label-selector.js';

export const paramKindCell = (paramKind: ParamKind | undefined): string =>
  paramKind ? `${paramKind.apiVersion}/${paramKind.kind}` : '<unset>';

export function paramRefCell(paramRef: ParamRef | undefined): string {
  if (!paramRef) return '<unset>';
  return paramRef.name
    ? `${paramRef.namespace || '*'}/${paramRef.name}`
    : formatLabelSelector(paramRef.selector);
}
