// Which of the built-in resources a server serves.
import shipped from '../../generated/index.js';
import { CREDENTIALS } from '../../plugins/replicas/credential-keys.js';
import { qualify } from '../../runtime/errors/status-error.js';
import { didYouMean } from '../../runtime/errors/suggest.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { apiVersionOf } from '../../runtime/meta/types.js';
import type { GroupVersionRegistration } from '../../runtime/scheme.js';

/** The rest of what is shipped is the sample, which only this repository's own project serves. */
const isBuiltIn = ({ group }: GroupVersionRegistration) => !group.includes('.') || group.endsWith('.k8s.io');
const BUILT_IN = shipped.filter(isBuiltIn);

/** What is served without `--kubernetes`, as keys of `--runtime-config`. */
const CONTROL_PLANE = [
  'v1/namespaces',
  'v1/configmaps',
  'v1/secrets',
  'v1/serviceaccounts',
  'v1/events',
  'admissionregistration.k8s.io/v1',
  'authentication.k8s.io/v1',
  'authorization.k8s.io/v1',
  'flowcontrol.apiserver.k8s.io/v1',
  'events.k8s.io/v1',
  'coordination.k8s.io/v1',
  'rbac.authorization.k8s.io/v1',
];

/** Every built-in version is a stable one, so the other two keys match nothing. */
const BY_MATURITY = ['api/all', 'api/ga', 'api/beta', 'api/alpha'];

export interface GroupChoice {
  readonly kubernetes: boolean;
  readonly runtimeConfig: string | undefined;
  /** The project's own. */
  readonly groups: readonly GroupVersionRegistration[];
}

/** A key without a value is on. The core group is also spelt `api/v1` and `api/legacy`. */
function parseRuntimeConfig(text = ''): Map<string, boolean> {
  const items = text.split(',').map((item) => item.trim().split('='));
  const named = items.filter(([key]) => key);
  return new Map(
    named.map(([key = '', value]) => [
      key.replace(/^(api\/(v1|legacy)|\/v1)(?=\/|$)/, 'v1'),
      value !== 'false',
    ]),
  );
}

export function runtimeConfigProblems(text: string): string[] {
  const known = BUILT_IN.flatMap((version) => [
    apiVersionOf(version),
    ...version.resources.map(({ plural }) => `${apiVersionOf(version)}/${plural}`),
  ]);
  return [...parseRuntimeConfig(text)].flatMap(([key, on]) => {
    if (key === 'v1/namespaces' && !on) return '--runtime-config cannot turn off v1/namespaces';
    if (known.includes(key) || BY_MATURITY.includes(key)) return [];
    return `--runtime-config names ${JSON.stringify(key)}, which is not built in. ${didYouMean(key, known) ?? 'Write GROUP/VERSION or GROUP/VERSION/RESOURCE.'}`;
  });
}

/** The most specific key decides. Namespaces are always served, as nothing else works without them. */
function chosenBuiltIns({ kubernetes, runtimeConfig }: GroupChoice): GroupVersionRegistration[] {
  const config = parseRuntimeConfig(runtimeConfig);
  return BUILT_IN.flatMap((version) => {
    const resources = version.resources.filter(({ plural }) => {
      const keys = [`${apiVersionOf(version)}/${plural}`, apiVersionOf(version), 'api/ga', 'api/all'];
      const configured = keys.map((key) => config.get(key)).find((on) => on !== undefined);
      return (
        keys[0] === 'v1/namespaces' ||
        (configured ?? (kubernetes || keys.some((key) => CONTROL_PLANE.includes(key))))
      );
    });
    return resources.length > 0 ? { ...version, resources } : [];
  });
}

const resourcesOf = ({ group, resources }: GroupVersionRegistration) =>
  resources.map(({ plural }) => qualify(plural, group));

/** The built-in groups, then the project's. kindsmith's own project lists the built-in ones too. */
export function servedGroups(choice: GroupChoice): GroupVersionRegistration[] {
  const own = [...new Set(choice.groups)].filter((registration) => !BUILT_IN.includes(registration));
  if (own.some(({ group }) => group === CREDENTIALS.group))
    throw new UserError(`the group ${CREDENTIALS.group} holds the server's credentials; choose another`);
  const builtIns = chosenBuiltIns(choice);
  const taken = new Set(builtIns.flatMap(resourcesOf));
  const clash = own.flatMap(resourcesOf).find((resource) => taken.has(resource));
  if (clash)
    throw new UserError(`the project defines ${clash}, which is built in; remove or rename its schema`);
  const seen = new Set<string>();
  for (const registration of own) {
    for (const resource of resourcesOf(registration)) {
      const name = `${resource} in version ${registration.version}`;
      if (seen.has(name)) throw new UserError(`${name} is registered twice; remove one from groups`);
      seen.add(name);
    }
  }
  return [...builtIns, ...own];
}
