import type { PersistentVolumeClaim } from '../../generated/core/v1/types.js';
import type { AdmissionPlugin } from '../../runtime/admission.js';
import { defaultClass } from './default-class.js';
import { mirror } from '../stored/mirror.js';
import type { AdmissionContext } from './plugin.js';
import { STORAGE_CLASSES, storageClassOf } from './storage-class.js';
import { created } from './written.js';

const MARKS = [
  'storageclass.kubernetes.io/is-default-class',
  'storageclass.beta.kubernetes.io/is-default-class',
];

/** A new claim that names no class, not even the empty one, gets the default. */
export default async function defaultStorageClass(context: AdmissionContext): Promise<AdmissionPlugin> {
  const classes = await mirror(context, STORAGE_CLASSES);
  return {
    mutate(request) {
      const claim = created<PersistentVolumeClaim>(request);
      if (!claim?.spec || storageClassOf(claim) !== undefined) return;
      claim.spec.storageClassName = defaultClass(classes(), MARKS);
    },
  };
}
