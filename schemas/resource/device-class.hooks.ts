import type { FieldError } from 'kindsmith/hooks';
import type { DeviceClass } from '../../generated/resource.k8s.io/v1/types.js';
import { checkList, checkText } from '../common/checks.js';
import { isExtendedResource } from '../core/resource-names.js';
import { validateConfiguration, validateSelectors } from './devices.js';

const MAX_CONFIGURATIONS = 32;

export async function validate({ spec }: DeviceClass): Promise<FieldError[]> {
  return [
    ...(await validateSelectors(spec.selectors, 'spec.selectors')),
    ...checkList('spec.config', spec.config, MAX_CONFIGURATIONS, validateConfiguration),
    ...checkText('spec.extendedResourceName', spec.extendedResourceName, (name) =>
      isExtendedResource(name) ? [] : ['must be a valid extended resource name'],
    ),
  ];
}
