import coreV1 from '../generated/core/v1/register.js';
import { UserError } from '../runtime/errors/user-error.js';
import { qualify } from '../runtime/errors/status-error.js';
import type { GroupVersionRegistration } from '../runtime/scheme.js';

/** What every server serves besides its project's kinds. */
const CONTROL_PLANE: readonly GroupVersionRegistration[] = [coreV1];

const resourcesOf = ({ group, resources }: GroupVersionRegistration) =>
  resources.map(({ plural }) => qualify(plural, group));

/** The built-in groups, then the project's. kindsmith's own project lists the built-in ones too. */
export function servedGroups(project: readonly GroupVersionRegistration[]): GroupVersionRegistration[] {
  const own = [...new Set(project)].filter((registration) => !CONTROL_PLANE.includes(registration));
  const builtIn = new Set(CONTROL_PLANE.flatMap(resourcesOf));
  const clash = own.flatMap(resourcesOf).find((resource) => builtIn.has(resource));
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
  return [...CONTROL_PLANE, ...own];
}
