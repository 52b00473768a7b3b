// The devices of a ResourceSlice, and the counters that they share.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  CounterSet,
  Device,
  DeviceAttribute,
  DeviceTaint,
  ResourceSliceSpec,
} from '../../generated/definitions/io.k8s.api.resource.v1/types.js';
import { dnsLabel, labelValue, qualifiedName } from '../../runtime/meta/names.js';
import { checkList, checkOneOf, checkRequired, checkText } from '../common/checks.js';
import { checkBytes, checkSet } from './lists.js';
import { checkAttributeName, TAINT_EFFECTS, validateBindingConditions } from './names.js';
import { validateRequestPolicy } from './request-policy.js';
import { validateDeviceNodes } from './slice-nodes.js';

const MAX = {
  devices: 128,
  elaborateDevices: 64,
  properties: 32,
  valueBytes: 64,
  taints: 16,
  counterSets: 8,
  consumedSets: 2,
  counters: 32,
};

const isNumber = (text: string) => /^(0|[1-9]\d*)$/.test(text);
const isWord = (text: string) => /^[-a-z\d]+$/i.test(text);

function isSemver(text: string): boolean {
  const [, core = '', prerelease, build] = /^([^-+]*)(?:-([^+]*))?(?:\+(.*))?$/s.exec(text) ?? [];
  const numbers = core.split('.');
  return (
    numbers.length === 3 &&
    numbers.every(isNumber) &&
    (prerelease?.split('.') ?? []).every((part) => (/\D/.test(part) ? isWord(part) : isNumber(part))) &&
    (build?.split('.') ?? []).every(isWord)
  );
}

function validateAttribute(attribute: DeviceAttribute, path: string): FieldError[] {
  const { int, bool, string, version } = attribute;
  const { length } = [int, bool, string, version].filter((value) => value !== undefined);
  if (length !== 1)
    return [field.invalid(path, length > 0 ? attribute : '', 'exactly one value must be specified')];
  return [
    ...checkBytes(`${path}.string`, string, MAX.valueBytes),
    ...checkText(`${path}.version`, version, (text) =>
      isSemver(text) ? [] : ['must be a string compatible with semver.org spec 2.0.0'],
    ),
    ...checkBytes(`${path}.version`, version, MAX.valueBytes),
  ];
}

function validateProperties(device: Device, path: string): FieldError[] {
  const attributes = Object.entries(device.attributes ?? {});
  const capacities = Object.entries(device.capacity ?? {});
  const count = attributes.length + capacities.length;
  const tooMany = `the total number of attributes and capacities must not exceed ${MAX.properties}`;
  return [
    ...(count > MAX.properties ? [field.invalid(path, count, tooMany)] : []),
    ...attributes.flatMap(([name, attribute]) => [
      ...checkAttributeName(`${path}.attributes`, name),
      ...validateAttribute(attribute, `${path}.attributes[${name}]`),
    ]),
    ...capacities.flatMap(([name, capacity]) => [
      ...checkAttributeName(`${path}.capacity`, name),
      ...validateRequestPolicy(
        capacity,
        `${path}.capacity[${name}].requestPolicy`,
        device.allowMultipleAllocations ?? false,
      ),
    ]),
  ];
}

function validateTaint({ key, value, effect }: DeviceTaint, path: string): FieldError[] {
  return [
    ...checkText(`${path}.key`, key, qualifiedName),
    ...checkText(`${path}.value`, value, labelValue),
    ...(effect ? checkOneOf(`${path}.effect`, effect, TAINT_EFFECTS) : [field.required(`${path}.effect`)]),
  ];
}

function validateCounters(counters: CounterSet['counters'] | undefined, path: string): FieldError[] {
  const names = Object.keys(counters ?? {});
  if (names.length === 0) return [field.required(path)];
  if (names.length > MAX.counters) return [field.tooMany(path, names.length, MAX.counters)];
  return names.flatMap((name) => checkText(path, name, dnsLabel));
}

export function validateDevices(spec: ResourceSliceSpec): FieldError[] {
  const isElaborate = spec.devices?.some(({ taints, consumesCounters }) => taints ?? consumesCounters);
  const most = isElaborate ? MAX.elaborateDevices : MAX.devices;
  return checkSet(
    'spec.devices',
    spec.devices,
    most,
    ({ name }) => name,
    (device, path) => [
      ...checkText(`${path}.name`, device.name, dnsLabel),
      ...validateProperties(device, path),
      ...checkList(`${path}.taints`, device.taints, MAX.taints, validateTaint),
      ...checkSet(
        `${path}.consumesCounters`,
        device.consumesCounters,
        MAX.consumedSets,
        ({ counterSet }) => counterSet,
        ({ counterSet, counters }, at) => [
          ...checkRequired(`${at}.counterSet`, counterSet, dnsLabel),
          ...validateCounters(counters, `${at}.counters`),
        ],
      ),
      ...validateDeviceNodes(device, path, spec),
      ...validateBindingConditions(device, path),
    ],
  );
}

export function validateSharedCounters({ sharedCounters }: ResourceSliceSpec): FieldError[] {
  return checkSet(
    'spec.sharedCounters',
    sharedCounters,
    MAX.counterSets,
    ({ name }) => name,
    ({ name, counters }, at) => [
      ...checkRequired(`${at}.name`, name, dnsLabel),
      ...validateCounters(counters, `${at}.counters`),
    ],
  );
}
