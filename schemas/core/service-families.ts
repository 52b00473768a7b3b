// A Service's IP families, which follow from its policy, its addresses and the server's ranges.
import { field, type FieldError } from 'kindsmith/hooks';
import type { ServiceSpec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import { deepEqual } from '../../runtime/values/json.js';
import { checkIp, familyOf, readIp, type IpFamily } from '../common/addresses.js';
import { checkEach, checkOneOf } from '../common/checks.js';
import { hasClusterIp, isHeadless } from './service-type.js';

const POLICY = 'spec.ipFamilyPolicy';
const LISTS = [
  ['clusterIPs', 'cluster IP', 'cluster IPs'],
  ['ipFamilies', 'IP family', 'IP families'],
] as const;

function familiesOf({ clusterIPs = [] }: ServiceSpec): IpFamily[] {
  return clusterIPs.flatMap((text) => readIp(text) ?? []).map(familyOf);
}

/** Nothing is allocated or selected for it, so it may have families that the server lacks. */
const isUnbound = (spec: ServiceSpec) => isHeadless(spec) && !spec.selector;

function checkAddresses(spec: ServiceSpec): FieldError[] {
  const { clusterIPs = [], ipFamilies = [] } = spec;
  const refuse = (why: string) => [field.invalid('spec.clusterIPs', clusterIPs, why)];
  const errors = checkEach('spec.clusterIPs', clusterIPs, (text, at, index) => {
    if (index > 0 || text !== 'None') return checkIp(at, text);
    return clusterIPs.length > 1 ? refuse("'None' must be the first and only value") : [];
  });
  if (clusterIPs.length > 2) errors.push(...refuse('may only hold up to 2 values'));
  if (errors.length > 0) return errors;
  const families = familiesOf(spec);
  if (families.length > new Set(families).size)
    errors.push(...refuse('may specify no more than one IP for each IP family'));
  return errors.concat(
    checkEach('spec.clusterIPs', families, (family, at, index) => {
      const wanted = ipFamilies[index];
      if (wanted !== (family === 'IPv4' ? 'IPv6' : 'IPv4')) return [];
      return [
        field.invalid(
          at,
          clusterIPs[index],
          `expected an ${wanted} value as indicated by \`ipFamilies[${index}]\``,
        ),
      ];
    }),
  );
}

function checkForm(spec: ServiceSpec): FieldError[] {
  const { clusterIP, clusterIPs, ipFamilies = [] } = spec;
  const mismatch = clusterIP
    ? 'first value must match `clusterIP`'
    : 'must be empty when `clusterIP` is not specified';
  const seen = new Set<string>();
  return [
    ...(clusterIP === clusterIPs?.[0] ? [] : [field.invalid('spec.clusterIPs', clusterIPs, mismatch)]),
    ...checkEach('spec.ipFamilies', ipFamilies, (family, at) => {
      const repeated = seen.has(family) ? [field.duplicate(at, family)] : [];
      seen.add(family);
      return [...checkOneOf(at, family, ['IPv4', 'IPv6']), ...repeated];
    }),
    ...checkOneOf(POLICY, spec.ipFamilyPolicy, ['PreferDualStack', 'RequireDualStack', 'SingleStack']),
    ...checkAddresses(spec),
  ];
}

/** Only SingleStack gives up a second family, and it does so by itself. */
function applyPolicy(spec: ServiceSpec, old: ServiceSpec = {}): FieldError[] {
  const policy = spec.ipFamilyPolicy;
  return LISTS.flatMap(([name, one, many]) => {
    const list = spec[name] ?? [];
    if (policy !== 'SingleStack') {
      const shrunk = list.length === 1 && old[name]?.length === 2;
      return shrunk
        ? field.invalid(POLICY, policy, `must be 'SingleStack' to release the secondary ${one}`)
        : [];
    }
    if (deepEqual(list, old[name])) list.splice(1);
    const why = `must be 'RequireDualStack' or 'PreferDualStack' when multiple ${many} are specified`;
    return list.length > 1 ? field.invalid(POLICY, policy, why) : [];
  });
}

function inferFamilies(spec: ServiceSpec, served: readonly IpFamily[]): FieldError[] {
  const families = (spec.ipFamilies ??= []);
  return checkEach('spec.clusterIPs', familiesOf(spec), (family, at, index) => {
    if (index < families.length) return [];
    families.push(family);
    return served.includes(family)
      ? []
      : [field.invalid(at, spec.clusterIPs, `${family} is not configured on this cluster`)];
  });
}

function checkServed({ ipFamilyPolicy, ipFamilies }: ServiceSpec, served: readonly string[]): FieldError[] {
  const why = 'this cluster is not configured for dual-stack services';
  return [
    ...(ipFamilyPolicy === 'RequireDualStack' && served.length < 2
      ? [field.invalid(POLICY, ipFamilyPolicy, why)]
      : []),
    ...checkEach('spec.ipFamilies', ipFamilies, (family, at) =>
      served.includes(family) ? [] : [field.invalid(at, family, 'not configured on this cluster')],
    ),
  ];
}

/** Fills in the policy and the families, or says why it cannot. `served` starts with the primary family. */
export function settleFamilies(
  spec: ServiceSpec,
  old: ServiceSpec | undefined,
  served: readonly IpFamily[],
): FieldError[] {
  if (!hasClusterIp(spec)) return [];
  spec.ipFamilyPolicy ??= old?.ipFamilyPolicy ?? (isUnbound(spec) ? 'RequireDualStack' : 'SingleStack');
  const malformed = checkForm(spec);
  if (malformed.length > 0) return malformed;
  // A server that gains or loses a family does not change a Service that merely prefers two.
  const prefers = spec.ipFamilyPolicy === 'PreferDualStack' && old?.ipFamilyPolicy === 'PreferDualStack';
  if (prefers && LISTS.every(([name]) => deepEqual(spec[name], old[name]))) return [];

  const errors = [...applyPolicy(spec, old), ...inferFamilies(spec, served)];
  if (errors.length === 0 && !isUnbound(spec)) errors.push(...checkServed(spec, served));
  const possible: readonly IpFamily[] = isUnbound(spec) ? [...served, 'IPv4', 'IPv6'] : served;
  const count = spec.ipFamilyPolicy === 'SingleStack' ? 1 : 2;
  spec.ipFamilies = [...new Set([...(spec.ipFamilies ?? []), ...possible])].slice(0, count);
  return errors;
}

/** A second address and family may come and go, but none may be replaced. */
export function validateFamiliesUpdate(spec: ServiceSpec, old: ServiceSpec): FieldError[] {
  if (!hasClusterIp(spec) || !hasClusterIp(old)) return [];
  const fixed = isHeadless(spec) || isHeadless(old) ? LISTS.slice(0, 1) : LISTS;
  return fixed.flatMap(([name]) =>
    checkEach<string>(`spec.${name}`, old[name], (before, at, index) =>
      (spec[name]?.[index] ?? before) === before
        ? []
        : [field.invalid(at, spec[name], 'may not change once set')],
    ),
  );
}
