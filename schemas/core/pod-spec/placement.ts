// Where a Pod may be scheduled: affinity, and spread over a topology.
import { field, type FieldError } from 'kindsmith/hooks';
import type {
  Affinity,
  PodAffinity,
  PodAffinityTerm,
  PodSpec,
  TopologySpreadConstraint,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel, qualifiedName } from '../../../runtime/meta/names.js';
import { checkEach, checkOneOf, checkText } from '../../common/checks.js';
import { validateLabelSelector } from '../../common/label-selector.js';
import {
  nodeLabelAdvice,
  nodeLabelWarnings,
  nodeSelectorTermWarnings,
  validateNodeSelector,
  validateNodeSelectorTerm,
} from '../node-selector.js';
import { errorIf, isRepeat } from './rules.js';

type Selector = PodAffinityTerm['labelSelector'];

const REQUIRED = 'requiredDuringSchedulingIgnoredDuringExecution';
const PREFERRED = 'preferredDuringSchedulingIgnoredDuringExecution';
const TOWARDS_PODS = ['podAffinity', 'podAntiAffinity'] as const;
const INCLUSION_POLICIES = ['Honor', 'Ignore'];

const checkWeight = (path: string, weight: number) =>
  errorIf(weight < 1 || weight > 100, () =>
    field.invalid(`${path}.weight`, weight, 'must be in the range 1-100'),
  );
const checkPositive = (path: string, value = 1) =>
  errorIf(value <= 0, () => field.invalid(path, value, 'must be greater than zero'));
const requireTopologyKey = (path: string, key: string) =>
  errorIf(!key, () => field.required(`${path}.topologyKey`, 'can not be empty'));

function validateLabelKeys(keys: string[] | undefined, path: string, selector: Selector): FieldError[] {
  if (keys && !selector)
    return [field.forbidden(path, 'must not be specified when labelSelector is not set')];
  return checkEach(path, keys, (key, at) => checkText(at, key, qualifiedName));
}

/** A Pod's selector gains one expression for each of `matchLabelKeys`, so only a second use of a key is a fault. */
function validateKeysUnselected(keys: string[] | undefined, path: string, selector: Selector): FieldError[] {
  if (!keys || !selector) return [];
  const indexes = new Map(keys.map((key, index) => [key, index]));
  const used = new Set(Object.keys(selector.matchLabels ?? {}));
  return (selector.matchExpressions ?? []).flatMap(({ key }) =>
    errorIf(isRepeat(used, key) && indexes.has(key), () =>
      field.invalid(`${path}[${indexes.get(key)}]`, key, 'exists in both matchLabelKeys and labelSelector'),
    ),
  );
}

function validateTerm(term: PodAffinityTerm, path: string): FieldError[] {
  const { labelSelector, matchLabelKeys, topologyKey, namespaces = [] } = term;
  const mismatched = new Set(term.mismatchLabelKeys);
  return [
    ...validateLabelSelector(labelSelector, `${path}.labelSelector`),
    ...validateLabelSelector(term.namespaceSelector, `${path}.namespaceSelector`),
    ...namespaces.flatMap((name) => checkText(`${path}.namespace`, name, dnsLabel)),
    ...validateLabelKeys(matchLabelKeys, `${path}.matchLabelKeys`, labelSelector),
    ...validateLabelKeys(term.mismatchLabelKeys, `${path}.mismatchLabelKeys`, labelSelector),
    ...validateKeysUnselected(matchLabelKeys, path, labelSelector),
    ...checkEach(`${path}.matchLabelKeys`, matchLabelKeys, (key, at) =>
      errorIf(mismatched.has(key), () =>
        field.invalid(at, key, 'exists in both matchLabelKeys and mismatchLabelKeys'),
      ),
    ),
    ...requireTopologyKey(path, topologyKey),
    ...checkText(`${path}.topologyKey`, topologyKey, qualifiedName),
  ];
}

function validatePodAffinity(affinity: PodAffinity | undefined, path: string): FieldError[] {
  return [
    ...checkEach(`${path}.${REQUIRED}`, affinity?.[REQUIRED], validateTerm),
    ...checkEach(`${path}.${PREFERRED}`, affinity?.[PREFERRED], ({ weight, podAffinityTerm }, at) => [
      ...checkWeight(at, weight),
      ...validateTerm(podAffinityTerm, `${at}.podAffinityTerm`),
    ]),
  ];
}

export function validateAffinity(affinity: Affinity | undefined, path: string): FieldError[] {
  if (!affinity) return [];
  return [
    ...validateNodeSelector(affinity.nodeAffinity?.[REQUIRED], `${path}.nodeAffinity.${REQUIRED}`),
    ...checkEach(
      `${path}.nodeAffinity.${PREFERRED}`,
      affinity.nodeAffinity?.[PREFERRED],
      ({ weight, preference }, at) => [
        ...checkWeight(at, weight),
        ...validateNodeSelectorTerm(preference, `${at}.preference`, 'preferred'),
      ],
    ),
    ...TOWARDS_PODS.flatMap((name) => validatePodAffinity(affinity[name], `${path}.${name}`)),
  ];
}

export function validateSpread(
  constraints: TopologySpreadConstraint[] | undefined,
  path: string,
): FieldError[] {
  if (!constraints) return [];
  const pairOf = ({ topologyKey, whenUnsatisfiable }: TopologySpreadConstraint) =>
    `{${topologyKey}, ${whenUnsatisfiable}}`;
  const lastIndexes = new Map(constraints.map((constraint, index) => [pairOf(constraint), index]));
  return checkEach(path, constraints, (constraint, at, index) => {
    const { whenUnsatisfiable: action, minDomains, labelSelector, matchLabelKeys } = constraint;
    const pair = pairOf(constraint);
    return [
      ...checkPositive(`${at}.maxSkew`, constraint.maxSkew),
      ...requireTopologyKey(at, constraint.topologyKey),
      ...checkOneOf(`${at}.whenUnsatisfiable`, action, ['DoNotSchedule', 'ScheduleAnyway']),
      ...errorIf(lastIndexes.get(pair) !== index, () =>
        field.duplicate(`${at}.{topologyKey, whenUnsatisfiable}`, pair),
      ),
      ...checkPositive(`${at}.minDomains`, minDomains),
      ...errorIf(minDomains !== undefined && action !== 'DoNotSchedule', () =>
        field.invalid(
          `${at}.minDomains`,
          minDomains,
          `can only use minDomains if whenUnsatisfiable=DoNotSchedule, not ${action}`,
        ),
      ),
      ...checkOneOf(`${at}.nodeAffinityPolicy`, constraint.nodeAffinityPolicy, INCLUSION_POLICIES),
      ...checkOneOf(`${at}.nodeTaintsPolicy`, constraint.nodeTaintsPolicy, INCLUSION_POLICIES),
      ...validateLabelKeys(matchLabelKeys, `${at}.matchLabelKeys`, labelSelector),
      ...validateKeysUnselected(matchLabelKeys, at, labelSelector),
      ...validateLabelSelector(labelSelector, `${at}.labelSelector`),
    ];
  });
}

function selectorWarnings({ labelSelector }: { labelSelector?: Selector }, path: string): string[] {
  return labelSelector ? [] : [`${path}.labelSelector: a null labelSelector results in matching no pod`];
}

export function placementWarnings(
  { nodeSelector = {}, affinity, topologySpreadConstraints = [] }: PodSpec,
  path: string,
): string[] {
  const nodesAt = `${path}.affinity.nodeAffinity`;
  return [
    ...Object.keys(nodeSelector)
      .filter(nodeLabelAdvice)
      .map((key) => `${path}.nodeSelector[${key}]: ${nodeLabelAdvice(key)}`),
    ...(affinity?.nodeAffinity?.[REQUIRED]?.nodeSelectorTerms ?? []).flatMap((term, index) =>
      nodeSelectorTermWarnings(term, `${nodesAt}.${REQUIRED}.nodeSelectorTerms[${index}]`),
    ),
    ...(affinity?.nodeAffinity?.[PREFERRED] ?? []).flatMap(({ preference }, index) =>
      nodeSelectorTermWarnings(preference, `${nodesAt}.${PREFERRED}[${index}].preference`),
    ),
    ...topologySpreadConstraints.flatMap((constraint, index) => {
      const at = `${path}.topologySpreadConstraints[${index}]`;
      return [
        ...nodeLabelWarnings(constraint.topologyKey, `${at}.topologyKey`),
        ...selectorWarnings(constraint, at),
      ];
    }),
    ...TOWARDS_PODS.flatMap((name) => {
      const { [REQUIRED]: required = [], [PREFERRED]: preferred = [] } = affinity?.[name] ?? {};
      const at = `${path}.affinity.${name}`;
      return [
        ...required.flatMap((term, index) => selectorWarnings(term, `${at}.${REQUIRED}[${index}]`)),
        ...preferred.flatMap(({ podAffinityTerm }, index) =>
          selectorWarnings(podAffinityTerm, `${at}.${PREFERRED}[${index}].podAffinityTerm`),
        ),
      ];
    }),
  ];
}
