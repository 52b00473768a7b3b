// Which nodes reach the devices of a ResourceSlice. The slice says so in one way, or each device does.
import { field, type FieldError } from 'kindsmith/hooks';
import type { Device, ResourceSliceSpec } from '../../generated/definitions/io.k8s.api.resource.v1/types.js';
import { dnsSubdomain } from '../../runtime/meta/names.js';
import { checkText } from '../common/checks.js';
import { validateNodeSelector } from '../core/node-selector.js';

const WAYS = ['nodeName', 'nodeSelector', 'allNodes', 'perDeviceNodeSelection'] as const;
const IF_PER_DEVICE = '`perDeviceNodeSelection` is set to true in the ResourceSlice spec';

type Reach = Pick<ResourceSliceSpec, (typeof WAYS)[number]>;

interface Wording {
  readonly emptyName: string;
  readonly none: string;
  readonly several: string;
}

const ONE_OF_SLICE =
  'exactly one of `nodeName`, `nodeSelector`, `allNodes`, `perDeviceNodeSelection` is required';
const ONE_OF_DEVICE = `exactly one of \`nodeName\`, \`nodeSelector\`, or \`allNodes\` is required when ${IF_PER_DEVICE}`;
const OF_SLICE: Wording = {
  emptyName: 'must be either unset or set to a non-empty string',
  none: ONE_OF_SLICE,
  several: `${ONE_OF_SLICE}, but multiple fields are set`,
};
const OF_DEVICE: Wording = { emptyName: 'must not be empty', none: ONE_OF_DEVICE, several: ONE_OF_DEVICE };

function validateReach(reach: Reach, path: string, wording: Wording): FieldError[] {
  const chosen = WAYS.filter((way) => reach[way]).map((way) => `\`${way}\``);
  return [
    ...checkText(`${path}.nodeName`, reach.nodeName, (name) =>
      name ? dnsSubdomain(name) : [wording.emptyName],
    ),
    ...validateNodeSelector(reach.nodeSelector, `${path}.nodeSelector`),
    ...WAYS.filter((way) => reach[way] === false).map((way) =>
      field.invalid(`${path}.${way}`, false, 'must be either unset or set to true'),
    ),
    ...(chosen.length === 0 ? [field.required(path, wording.none)] : []),
    ...(chosen.length > 1 ? [field.invalid(path, `{${chosen.join(', ')}}`, wording.several)] : []),
  ];
}

export function validateSliceNodes(spec: ResourceSliceSpec): FieldError[] {
  const errors = validateReach(spec, 'spec', OF_SLICE);
  const terms = spec.nodeSelector?.nodeSelectorTerms;
  if (spec.nodeSelector && terms?.length !== 1)
    errors.push(
      field.invalid(
        'spec.nodeSelector.nodeSelectorTerms',
        terms ?? null,
        'must have exactly one node selector term',
      ),
    );
  return errors;
}

export function validateDeviceNodes(device: Device, path: string, slice: ResourceSliceSpec): FieldError[] {
  if (slice.perDeviceNodeSelection) return validateReach(device, path, OF_DEVICE);
  if ((device.nodeName ?? device.nodeSelector ?? device.allNodes) === undefined) return [];
  return [
    field.invalid(
      path,
      null,
      `\`nodeName\`, \`nodeSelector\` and \`allNodes\` can only be set if ${IF_PER_DEVICE}`,
    ),
  ];
}
