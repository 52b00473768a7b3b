import type {
  Container,
  PodSpec,
  PodTemplateSpec,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { quote } from '../../../runtime/values/quote.js';
import { ipWarnings } from '../../common/addresses.js';
import { isWholeAmount, type ResourceList } from '../resource-names.js';
import { volumeWarnings } from '../volumes/warnings.js';
import { annotationWarnings } from './annotations.js';
import { containersOf } from './containers-of.js';
import { placementWarnings } from './placement.js';
import { portWarnings } from './ports.js';
import { isRepeat } from './rules.js';

function fractionWarnings(list: ResourceList | undefined, path: string): string[] {
  return ['memory', 'ephemeral-storage'].flatMap((name) => {
    const amount = list?.[name];
    return amount === undefined || isWholeAmount(amount)
      ? []
      : [`${path}[${name}]: fractional byte value "${amount}" is invalid, must be an integer`];
  });
}

function repeatWarnings(values: string[], path: string, key: string): string[] {
  const seen = new Set<string>();
  return values.flatMap((value, index) =>
    isRepeat(seen, value) ? [`${path}[${index}].${key}: duplicate ${key} ${quote(value)}`] : [],
  );
}

/** A variable may be defined again in terms of itself, as in `$(PATH):/opt`. */
function variableWarnings({ env = [] }: Container, path: string): string[] {
  const seen = new Set<string>();
  return env.flatMap(({ name, value = '' }, index) => {
    if (!isRepeat(seen, name) || (value !== `$(${name})` && value.includes(`$(${name})`))) return [];
    return [
      `${path}.env[${index}]: hides previous definition of ${quote(name)}, which may be dropped when using apply`,
    ];
  });
}

function pullSecretWarnings({ imagePullSecrets = [] }: PodSpec, path: string): string[] {
  const names = imagePullSecrets.map(({ name = '' }) => name);
  return [
    ...repeatWarnings(names, path, 'name'),
    ...names.flatMap((name, index) => (name ? [] : [`${path}[${index}].name: invalid empty name ""`])),
  ];
}

function addressWarnings({ hostAliases = [], dnsConfig }: PodSpec, path: string): string[] {
  const aliases = hostAliases.map(({ ip }) => ip);
  return [
    ...repeatWarnings(aliases, `${path}.hostAliases`, 'ip'),
    ...(dnsConfig?.nameservers ?? []).flatMap((ip, index) =>
      ipWarnings(`${path}.dnsConfig.nameservers[${index}]`, ip),
    ),
    ...aliases.flatMap((ip, index) => ipWarnings(`${path}.hostAliases[${index}].ip`, ip)),
  ];
}

/** `root` is the path of a template, or empty for a Pod. */
export function podSpecWarnings(pod: PodTemplateSpec | undefined, root = ''): string[] {
  if (!pod?.spec) return [];
  const { metadata, spec } = pod;
  const prefix = root && `${root}.`;
  const path = `${prefix}spec`;
  const isGraceNegative = (spec.terminationGracePeriodSeconds ?? 0) < 0;
  return [
    ...placementWarnings(spec, path),
    ...annotationWarnings(metadata?.annotations, spec, `${prefix}metadata.annotations`),
    ...volumeWarnings(spec.volumes, `${path}.volumes`),
    ...addressWarnings(spec, path),
    ...pullSecretWarnings(spec, `${path}.imagePullSecrets`),
    ...fractionWarnings(spec.overhead, `${path}.overhead`),
    ...containersOf(spec, path).flatMap(([container, at]) => [
      ...fractionWarnings(container.resources?.limits, `${at}.resources.limits`),
      ...fractionWarnings(container.resources?.requests, `${at}.resources.requests`),
      ...variableWarnings(container, at),
    ]),
    ...portWarnings(spec, path),
    ...(isGraceNegative
      ? [
          `${path}.terminationGracePeriodSeconds: must be >= 0; negative values are invalid and will be treated as 1`,
        ]
      : []),
  ];
}
