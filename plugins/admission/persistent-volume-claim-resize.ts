import type { PersistentVolumeClaim } from '../../generated/core/v1/types.js';
import type { StorageClass } from '../../generated/storage.k8s.io/v1/types.js';
import type { AdmissionPlugin } from '../../runtime/admission.js';
import { compareQuantities, parseQuantity } from '../../runtime/values/quantity.js';
import { findStored } from './find-stored.js';
import type { AdmissionContext } from './plugin.js';
import { STORAGE_CLASSES, storageClassOf } from './storage-class.js';
import { refusal, updated } from './written.js';

const sizeOf = ({ spec }: PersistentVolumeClaim) =>
  parseQuantity(String(spec?.resources?.requests?.storage ?? 0));

/** A claim grows only if its class allows that. */
export default function persistentVolumeClaimResize({ storage }: AdmissionContext): AdmissionPlugin {
  return {
    async validate(request) {
      const [claim, old] = updated<PersistentVolumeClaim>(request);
      if (!claim || !old || compareQuantities(sizeOf(claim), sizeOf(old)) <= 0) return;
      const name = storageClassOf(claim) ?? '';
      const found = await findStored<StorageClass>(storage, STORAGE_CLASSES, name);
      if (found?.allowVolumeExpansion && name === storageClassOf(old)) return;
      throw refusal(
        request,
        'only dynamically provisioned pvc can be resized and the storageclass that provisions the pvc must support resize',
      );
    },
  };
}
