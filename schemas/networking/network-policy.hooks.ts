import { field, type Cells, type FieldError } from 'kindsmith/hooks';
import type {
  IPBlock,
  NetworkPolicyPeer,
  NetworkPolicyPort,
} from '../../generated/definitions/io.k8s.api.networking.v1/types.js';
import type { NetworkPolicy } from '../../generated/networking.k8s.io/v1/types.js';
import { contains } from '../../runtime/values/ip.js';
import {
  checkCidr,
  checkPortNumber,
  checkPortNumberOrName,
  cidrWarnings,
  readCidr,
} from '../common/addresses.js';
import { orNone } from '../common/cells.js';
import { checkEach, checkOneOf } from '../common/checks.js';
import { formatLabelSelector, validateLabelSelector } from '../common/label-selector.js';

/** The rules of both directions, in one shape. */
function rulesOf({ spec: { ingress = [], egress = [] } = {} }: NetworkPolicy) {
  return [
    ...ingress.map(({ ports, from = [] }, i) => ({
      path: `spec.ingress[${i}]`,
      ports,
      side: 'from',
      peers: from,
    })),
    ...egress.map(({ ports, to = [] }, i) => ({ path: `spec.egress[${i}]`, ports, side: 'to', peers: to })),
  ];
}

function validateEndPort({ port, endPort }: NetworkPolicyPort, at: string): FieldError[] {
  if (endPort === undefined) return [];
  if (port === undefined || typeof port === 'string') {
    const state = port === undefined ? 'not specified' : 'non-numeric';
    return [field.invalid(at, endPort, `may not be specified when \`port\` is ${state}`)];
  }
  return [
    ...(endPort < port ? [field.invalid(at, port, 'must be greater than or equal to `port`')] : []),
    ...checkPortNumber(at, endPort),
  ];
}

function validatePort(port: NetworkPolicyPort, at: string): FieldError[] {
  return [
    ...checkOneOf(`${at}.protocol`, port.protocol, ['TCP', 'UDP', 'SCTP']),
    ...checkPortNumberOrName(`${at}.port`, port.port),
    ...validateEndPort(port, `${at}.endPort`),
  ];
}

function validateBlock({ cidr, except }: IPBlock, path: string): FieldError[] {
  if (!cidr) return [field.required(`${path}.cidr`)];
  const block = readCidr(cidr);
  return [
    ...checkCidr(`${path}.cidr`, cidr),
    ...checkEach(`${path}.except`, block && except, (text, at) => {
      const hole = readCidr(text);
      const strays = block && hole && !(contains(block, hole.ip) && hole.length > block.length);
      return [
        ...checkCidr(at, text),
        ...(strays ? [field.invalid(at, text, 'must be a strict subset of `cidr`')] : []),
      ];
    }),
  ];
}

function validatePeer(
  { podSelector, namespaceSelector, ipBlock }: NetworkPolicyPeer,
  at: string,
): FieldError[] {
  const selects = podSelector ?? namespaceSelector;
  if (!selects && !ipBlock) return [field.required(at, 'must specify a peer')];
  return [
    ...validateLabelSelector(podSelector, `${at}.podSelector`),
    ...validateLabelSelector(namespaceSelector, `${at}.namespaceSelector`),
    ...(ipBlock ? validateBlock(ipBlock, `${at}.ipBlock`) : []),
    ...(ipBlock && selects ? [field.forbidden(at, 'may not specify both ipBlock and another peer')] : []),
  ];
}

export function defaults({ spec = {} }: NetworkPolicy): void {
  spec.policyTypes ??= spec.egress ? ['Ingress', 'Egress'] : ['Ingress'];
}

export function validate(policy: NetworkPolicy): FieldError[] {
  const { podSelector, policyTypes = [] } = policy.spec ?? {};
  return [
    ...validateLabelSelector(podSelector, 'spec.podSelector'),
    ...rulesOf(policy).flatMap(({ path, ports, side, peers }) => [
      ...checkEach(`${path}.ports`, ports, validatePort),
      ...checkEach(`${path}.${side}`, peers, validatePeer),
    ]),
    ...(policyTypes.length > 2
      ? [field.invalid('spec.policyTypes', policyTypes, 'may not specify more than two policyTypes')]
      : checkEach('spec.policyTypes', policyTypes, (type, at) =>
          checkOneOf(at, type, ['Ingress', 'Egress']),
        )),
  ];
}

export function warnings(policy: NetworkPolicy): string[] {
  return rulesOf(policy).flatMap(({ path, side, peers }) =>
    peers.flatMap(({ ipBlock }, i) => {
      const at = `${path}.${side}[${i}].ipBlock`;
      const ofHoles = ipBlock?.except?.flatMap((text, j) => cidrWarnings(`${at}.except[${j}]`, text)) ?? [];
      return [...cidrWarnings(`${at}.cidr`, ipBlock?.cidr), ...ofHoles];
    }),
  );
}

export function cells({ spec }: NetworkPolicy): Cells {
  return { 'Pod-Selector': orNone(formatLabelSelector(spec?.podSelector)) };
}
