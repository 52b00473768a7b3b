import { Section } from '../../../runtime/client/kubeconfig-section.js';
import { UserError } from '../../../runtime/errors/user-error.js';
import { isObject } from '../../../runtime/values/json.js';
import type { Scope } from '../../quota/evaluator.js';
import type { PluginConfig } from '../plugin.js';

/** Usage that is refused unless a quota covers it. */
export interface LimitedResource {
  readonly group: string;
  readonly plural: string;
  /** Parts of the names that quotas limit. */
  readonly matchContains: readonly string[];
  readonly matchScopes: readonly Scope[];
}

const KIND = 'ResourceQuotaConfiguration';
const VERSION = 'apiserver.config.k8s.io/v1';
const TYPES = [
  `${VERSION} ${KIND}`,
  'resourcequota.admission.k8s.io/v1beta1 Configuration',
  'resourcequota.admission.k8s.io/v1alpha1 Configuration',
];
const OPERATORS = ['In', 'NotIn', 'Exists', 'DoesNotExist'] as const;
const SCOPES = [
  'Terminating',
  'NotTerminating',
  'BestEffort',
  'NotBestEffort',
  'PriorityClass',
  'CrossNamespacePodAffinity',
  'VolumeAttributesClass',
] as const;

/** A misspelt key would lift a limit without a word. */
function allowKeys(section: Section, ...known: string[]): void {
  const unknown = section.keys().find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw section.error(`unknown key ${JSON.stringify(unknown)}; expected one of ${known.join(', ')}`);
}

function choice<T extends string>(section: Section, key: string, choices: readonly T[]): T {
  const chosen = choices.find((each) => each === section.text(key));
  if (!chosen) throw section.error(`"${key}" must be one of ${choices.join(', ')}`);
  return chosen;
}

function scopeOf(section: Section): Scope {
  allowKeys(section, 'scopeName', 'operator', 'values');
  const [scopeName, operator] = [
    choice(section, 'scopeName', SCOPES),
    choice(section, 'operator', OPERATORS),
  ];
  const values = section.texts('values');
  if (operator.endsWith('In') && values.length === 0) throw section.error(`${operator} needs "values"`);
  return { scopeName, operator, values };
}

export function limitedResourcesOf({ value, folder }: PluginConfig): LimitedResource[] {
  if (!isObject(value)) throw new UserError(`a ${KIND} must be a map`);
  const root = new Section(value, KIND, folder);
  if (!TYPES.includes(`${root.text('apiVersion')} ${root.text('kind')}`))
    throw root.error(`"apiVersion" must be ${VERSION}, and "kind" ${KIND}`);
  allowKeys(root, 'apiVersion', 'kind', 'limitedResources');
  return root.sections('limitedResources').map((section) => {
    allowKeys(section, 'apiGroup', 'resource', 'matchContains', 'matchScopes');
    const plural = section.text('resource');
    if (!plural) throw section.error('each of "limitedResources" needs a "resource"');
    return {
      group: section.text('apiGroup') ?? '',
      plural,
      matchContains: section.texts('matchContains'),
      matchScopes: section.sections('matchScopes').map(scopeOf),
    };
  });
}
