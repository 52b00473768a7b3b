import { Section } from '../../../runtime/client/kubeconfig-section.js';
import { UserError } from '../../../runtime/errors/user-error.js';
import { dnsLabel, dnsSubdomain } from '../../../runtime/meta/names.js';
import { isObject } from '../../../runtime/values/json.js';
import { quote } from '../../../runtime/values/quote.js';
import type { PluginConfig } from '../plugin.js';
import {
  LEVEL_RULE,
  MODES,
  parseLevel,
  parseVersion,
  VERSION_RULE,
  type Mode,
  type Policy,
  type Standard,
} from './policy.js';

const KIND = 'PodSecurityConfiguration';
const GROUP = 'pod-security.admission.config.k8s.io';
const API_VERSIONS = ['v1', 'v1beta1', 'v1alpha1'].map((version) => `${GROUP}/${version}`);

export interface Configuration {
  readonly defaults: Policy;
  readonly exemptions: Readonly<
    Record<'usernames' | 'namespaces' | 'runtimeClasses', ReadonlySet<string | undefined>>
  >;
}

function readStandard(defaults: Section, mode: Mode): Standard {
  const level = parseLevel(defaults.text(mode) ?? 'privileged');
  if (!level) throw defaults.error(`"${mode}" ${LEVEL_RULE}`);
  const minor = parseVersion(defaults.text(`${mode}-version`) ?? 'latest');
  if (minor === undefined) throw defaults.error(`"${mode}-version" ${VERSION_RULE}`);
  return { level, minor };
}

function readNames(
  exemptions: Section,
  key: string,
  check: (name: string) => readonly string[],
): Set<string> {
  const names = new Set<string>();
  for (const name of exemptions.texts(key)) {
    const [complaint] = names.has(name) ? ['it is listed twice'] : check(name);
    if (complaint) throw exemptions.error(`${quote(name)} in "${key}": ${complaint}`);
    names.add(name);
  }
  return names;
}

export function readConfiguration(config: PluginConfig | undefined): Configuration {
  const value = config?.value ?? { apiVersion: `${GROUP}/v1`, kind: KIND };
  if (!isObject(value)) throw new UserError(`a ${KIND} must be a map`);
  const root = new Section(value, KIND, '');
  if (root.text('kind') !== KIND || !API_VERSIONS.includes(root.text('apiVersion') ?? ''))
    throw root.error(`"apiVersion" must be ${GROUP}/v1 and "kind" must be ${KIND}`);
  const [defaults, exemptions] = [root.section('defaults'), root.section('exemptions')];
  root.checkKeys(['apiVersion', 'kind', 'defaults', 'exemptions']);
  defaults.checkKeys(MODES.flatMap((mode) => [mode, `${mode}-version`]));
  exemptions.checkKeys(['usernames', 'namespaces', 'runtimeClasses']);
  return {
    defaults: {
      enforce: readStandard(defaults, 'enforce'),
      audit: readStandard(defaults, 'audit'),
      warn: readStandard(defaults, 'warn'),
    },
    exemptions: {
      usernames: readNames(exemptions, 'usernames', (name) => (name ? [] : ['it must not be empty'])),
      namespaces: readNames(exemptions, 'namespaces', dnsLabel),
      runtimeClasses: readNames(exemptions, 'runtimeClasses', dnsSubdomain),
    },
  };
}
