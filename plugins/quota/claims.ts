// Claims of storage and of devices, which are also counted by their class.
import type { PersistentVolumeClaim } from '../../generated/core/v1/types.js';
import type { ResourceClaim } from '../../generated/resource.k8s.io/v1/types.js';
import { quantityOf, type Quantity } from '../../runtime/values/quantity.js';
import { amountsOf, largest, ONE, sum } from './amounts.js';
import { selectsClass, type Evaluator } from './evaluator.js';

const OF_STORAGE_CLASS = '.storageclass.storage.k8s.io/';
const OF_VOLUMES = ['persistentvolumeclaims', 'requests.storage'];
const VOLUME_CLAIMS = 'count/persistentvolumeclaims';

const OF_DEVICE_CLASS = '.deviceclass.resource.k8s.io/devices';
const DEVICE_CLAIMS = 'count/resourceclaims.resource.k8s.io';
/** The most that one claim can be given. */
const ALL_DEVICES = 32;

function wholeBytes(amount: Quantity): Quantity {
  if (amount.exponent >= 0) return amount;
  const divisor = 10n ** BigInt(-amount.exponent);
  return { ...amount, digits: (amount.digits + divisor - 1n) / divisor, exponent: 0 };
}

export const volumeClaims: Evaluator<PersistentVolumeClaim> = {
  measures: (name) =>
    name === VOLUME_CLAIMS ||
    OF_VOLUMES.some((each) => name === each || name.endsWith(OF_STORAGE_CLASS + each)),
  usage({ metadata, spec, status }) {
    const storageClass =
      metadata.annotations?.['volume.beta.kubernetes.io/storage-class'] ?? spec?.storageClassName;
    const size = largest([spec?.resources?.requests, status?.allocatedResources].map(amountsOf)).get(
      'storage',
    );
    const usage = new Map([[VOLUME_CLAIMS, ONE]]);
    for (const prefix of storageClass ? ['', storageClass + OF_STORAGE_CLASS] : ['']) {
      usage.set(`${prefix}persistentvolumeclaims`, ONE);
      if (size) usage.set(`${prefix}requests.storage`, wholeBytes(size));
    }
    return usage;
  },
  isIn: (scope, { spec, status }) =>
    scope.scopeName === 'VolumeAttributesClass' &&
    selectsClass(scope, [
      spec?.volumeAttributesClassName,
      status?.currentVolumeAttributesClassName,
      status?.modifyVolumeStatus?.targetVolumeAttributesClassName,
    ]),
  weighsUpdate: (subresource) => !subresource,
};

export const deviceClaims: Evaluator<ResourceClaim> = {
  measures: (name) => name === DEVICE_CLAIMS || name.endsWith(OF_DEVICE_CLASS),
  usage({ spec }) {
    const requests = (spec?.devices?.requests ?? []).map(({ exactly, firstAvailable = [] }) =>
      largest(
        (exactly ? [exactly] : firstAvailable).map(({ deviceClassName, allocationMode, count = 1 }) => {
          const devices = quantityOf(BigInt(allocationMode === 'All' ? ALL_DEVICES : count));
          return new Map([[deviceClassName + OF_DEVICE_CLASS, devices]]);
        }),
      ),
    );
    return sum([new Map([[DEVICE_CLAIMS, ONE]]), ...requests]);
  },
  // The spec never changes.
  weighsUpdate: () => false,
};
