// What a kind has that no CRD can say.
import { VERBS, type KindModel, type VersionModel } from '../../runtime/model/model.js';
import type { Place } from '../../runtime/model/problems.js';
import { reachable, type SchemaNode } from '../../runtime/model/schema-node.js';

const NOT_CARRIED = 'not carried';

/** A key under `spec`, whether the kind differs from a CRD's in it, and what a cluster does. */
const LOSSES: readonly (readonly [string, (model: KindModel) => boolean, string])[] = [
  ['x-kindsmith-ttl', ({ ttl }) => ttl !== undefined, 'A cluster keeps objects until they are deleted.'],
  [
    'x-kindsmith-roles',
    ({ roles }) => roles !== undefined,
    'In a cluster, add ClusterRoles with the aggregate-to labels.',
  ],
  [
    'x-kindsmith-verbs',
    ({ verbs }) => verbs.length < VERBS.length,
    'A cluster serves every verb; limit them with RBAC.',
  ],
  [
    'x-kindsmith-policies',
    ({ policies }) => Object.values(policies).includes(true),
    'In a cluster each of these is off.',
  ],
  [
    'x-kindsmith-generation',
    ({ generation, generationFields }) => !generation || generationFields !== undefined,
    'A cluster counts every change outside metadata and status.',
  ],
  [
    'x-kindsmith-strategic-merge',
    ({ strategicMerge }) => strategicMerge,
    'A cluster refuses strategic merge patches.',
  ],
  [
    'x-kindsmith-name-format',
    ({ nameFormat }) => nameFormat === 'path-segment',
    'A cluster takes only DNS subdomains.',
  ],
];

/** Whether a CRD can stand for the kind at all. If not, says why. */
export function checkExportable({ names, virtual, storedIn, dialect }: KindModel, spec: Place): boolean {
  const leftOut = `${names.kind} is left out`;
  if (virtual) spec.at('x-kindsmith-virtual').warn(leftOut, 'A CRD cannot be virtual.');
  else if (storedIn) spec.at('x-kindsmith-stored-in').warn(leftOut, 'A CRD has a store of its own.');
  else if (dialect === 'builtin')
    spec.at('x-kindsmith-dialect').warn(leftOut, 'A CRD cannot have the builtin dialect.');
  return !virtual && !storedIn && dialect === 'custom';
}

export function warnOfKindLosses(model: KindModel, spec: Place): void {
  for (const [key, isLost, advice] of LOSSES) if (isLost(model)) spec.at(key).warn(NOT_CARRIED, advice);
}

export function warnOfVersionLosses(version: VersionModel, root: SchemaNode, place: Place): void {
  const lose = (key: string, what: string, advice: string) =>
    place.at(key).warn(`${what} is ${NOT_CARRIED}`, advice);
  for (const { name } of version.actions)
    lose('x-kindsmith-actions', `the action ${name}`, 'A CRD has no subresources but status and scale.');
  for (const { name } of version.streams)
    lose('x-kindsmith-streams', `the stream ${name}`, 'A CRD has no subresources but status and scale.');
  for (const { name, fields } of version.parts.filter(({ name }) => name !== 'status'))
    lose('x-kindsmith-parts', `the part ${name}`, `In a cluster it does not guard ${fields.join(', ')}.`);
  for (const { name } of version.columns.filter(({ jsonPath }) => !jsonPath))
    lose(
      'additionalPrinterColumns',
      `the computed column ${name}`,
      'Keep its value in a field, and give a jsonPath.',
    );
  if (version.protobuf) lose('schema', 'protobuf', 'A cluster takes custom resources only as JSON and YAML.');
  for (const node of reachable([root], (each) => each.members())) {
    if (!node.schema['x-kindsmith-stored-as']) continue;
    node
      .at('x-kindsmith-stored-as')
      .warn(NOT_CARRIED, 'A cluster needs a conversion webhook to move the field.');
  }
}
