import { field, type Cells, type FieldError } from 'kindsmith/hooks';
import type {
  VolumeAttachmentSource,
  VolumeError,
} from '../../generated/definitions/io.k8s.api.storage.v1/types.js';
import type { VolumeAttachment } from '../../generated/storage.k8s.io/v1/types.js';
import { dnsSubdomain } from '../../runtime/meta/names.js';
import { checkBetween, checkText } from '../common/checks.js';
import { validateInlineVolumeSpec } from '../core/volumes/persistent.js';
import { validateDriverName } from '../core/volumes/rules.js';
import { MAX_MAP_BYTES, validateMapSize } from './class-rules.js';

const MAX_MESSAGE_BYTES = 1024;
const MAX_ERROR_CODE = 2 ** 31 - 1;

function validateSource(
  { persistentVolumeName: name, inlineVolumeSpec: inline }: VolumeAttachmentSource,
  path: string,
): FieldError[] {
  const one = 'must specify exactly one of inlineVolumeSpec and persistentVolumeName';
  if (name === undefined)
    return inline
      ? validateInlineVolumeSpec(inline, `${path}.inlineVolumeSpec`)
      : [field.required(path, one)];
  if (inline) return [field.forbidden(path, one)];
  return name
    ? []
    : [field.required(`${path}.persistentVolumeName`, 'must specify non empty persistentVolumeName')];
}

export function validate({ spec }: VolumeAttachment): FieldError[] {
  return [
    ...validateDriverName(spec.attacher, 'spec.attacher'),
    ...validateSource(spec.source, 'spec.source'),
    ...checkText('spec.nodeName', spec.nodeName, dnsSubdomain),
    ...checkText('spec.source.persistentVolumeName', spec.source.persistentVolumeName, dnsSubdomain),
  ];
}

/** For a message that is too long, Kubernetes names the limit of the metadata. */
function validateError({ message = '', errorCode }: VolumeError = {}, path: string): FieldError[] {
  return [
    ...(Buffer.byteLength(message) > MAX_MESSAGE_BYTES
      ? [field.tooLong(`${path}.message`, MAX_MAP_BYTES)]
      : []),
    ...checkBetween(`${path}.errorCode`, errorCode, 0, MAX_ERROR_CODE),
  ];
}

export function validateStatusUpdate({ status }: VolumeAttachment): FieldError[] {
  return [
    ...validateMapSize(status?.attachmentMetadata, 'status.attachmentMetadata'),
    ...validateError(status?.attachError, 'status.attachError'),
    ...validateError(status?.detachError, 'status.detachError'),
  ];
}

export function cells({ spec }: VolumeAttachment): Cells {
  return { PV: spec.source.persistentVolumeName ?? '' };
}
