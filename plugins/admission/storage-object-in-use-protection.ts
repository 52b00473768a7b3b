import type { AdmissionPlugin } from '../../runtime/admission.js';
import { created } from './written.js';

const FINALIZERS = new Map([
  ['persistentvolumeclaims', 'kubernetes.io/pvc-protection'],
  ['persistentvolumes', 'kubernetes.io/pv-protection'],
  ['volumeattributesclasses', 'kubernetes.io/vac-protection'],
]);

/** Adds the finalizer that a controller removes once nothing uses the object. */
export default function storageObjectInUseProtection(): AdmissionPlugin {
  return {
    mutate(request) {
      const metadata = created(request)?.metadata;
      const finalizer = FINALIZERS.get(request.resource.plural);
      if (metadata && finalizer && !metadata.finalizers?.includes(finalizer))
        (metadata.finalizers ??= []).push(finalizer);
    },
  };
}
