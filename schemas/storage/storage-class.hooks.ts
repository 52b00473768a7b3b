import { field, type Cells, type FieldError } from 'kindsmith/hooks';
import type { TopologySelectorTerm } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import type { StorageClass } from '../../generated/storage.k8s.io/v1/types.js';
import { qualifiedName } from '../../runtime/meta/names.js';
import { checkEach, checkOneOf, checkText } from '../common/checks.js';
import { nodeLabelAdvice } from '../core/node-selector.js';
import { validateParameters, validateProvisioner } from './class-rules.js';
import { repeats } from './repeats.js';

const DEFAULT_ANNOTATIONS = [
  'storageclass.kubernetes.io/is-default-class',
  'storageclass.beta.kubernetes.io/is-default-class',
];

function validateTerm({ matchLabelExpressions }: TopologySelectorTerm, path: string): FieldError[] {
  const repeatedKey = repeats();
  return checkEach(path, matchLabelExpressions, ({ key, values }, at) => [
    ...(values?.length ? checkEach(`${at}.values`, values, repeats()) : [field.required(`${at}.values`)]),
    ...checkText(`${at}.key`, key, qualifiedName),
    ...repeatedKey(key, `${at}.key`),
  ]);
}

/** Terms are equal whatever the order of their keys and values. An empty term counts as a repeat. */
function validateTopologies(terms: TopologySelectorTerm[] | undefined): FieldError[] {
  const seen = new Set(['']);
  return checkEach('allowedTopologies', terms, (term, at) => {
    const path = `${at}.matchLabelExpressions`;
    const identity = (term.matchLabelExpressions ?? [])
      .map(({ key, values }) => JSON.stringify([key, values?.toSorted()]))
      .sort()
      .join();
    const repeated = seen.has(identity) ? [field.duplicate(path, '')] : [];
    seen.add(identity);
    return [...validateTerm(term, path), ...repeated];
  });
}

export function validate(storageClass: StorageClass): FieldError[] {
  return [
    ...validateProvisioner(storageClass.provisioner, 'provisioner'),
    ...validateParameters(storageClass.parameters),
    ...checkOneOf('reclaimPolicy', storageClass.reclaimPolicy || undefined, ['Delete', 'Retain']),
    ...validateTopologies(storageClass.allowedTopologies),
  ];
}

export function warnings({ allowedTopologies = [] }: StorageClass): string[] {
  return allowedTopologies.flatMap(({ matchLabelExpressions = [] }, term) =>
    matchLabelExpressions.flatMap(({ key }, index) => {
      const advice = nodeLabelAdvice(key);
      return advice ? [`allowedTopologies[${term}].matchLabelExpressions[${index}].key: ${advice}`] : [];
    }),
  );
}

export function cells({
  metadata: { name = '', annotations },
  allowVolumeExpansion = false,
}: StorageClass): Cells {
  const isDefault = DEFAULT_ANNOTATIONS.some((key) => annotations?.[key] === 'true');
  return { Name: isDefault ? `${name} (default)` : name, AllowVolumeExpansion: allowVolumeExpansion };
}
