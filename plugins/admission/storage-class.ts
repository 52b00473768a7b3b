import type { PersistentVolumeClaim } from '../../generated/core/v1/types.js';

export const STORAGE_CLASSES = { group: 'storage.k8s.io', plural: 'storageclasses' };

/** The older annotation overrules the field. */
export const storageClassOf = ({ metadata, spec }: PersistentVolumeClaim): string | undefined =>
  metadata.annotations?.['volume.beta.kubernetes.io/storage-class'] ?? spec?.storageClassName;
