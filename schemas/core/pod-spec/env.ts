import { field, type FieldError } from 'kindsmith/hooks';
import type {
  Container,
  EnvFromSource,
  EnvVar,
  EnvVarSource,
  FileKeySelector,
  PodSpec,
  SecretKeySelector,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel, dnsSubdomain, NAME_FORMATS } from '../../../runtime/meta/names.js';
import { checkEach, checkRequired, checkText } from '../../common/checks.js';
import { keyComplaints } from '../data-rules.js';
import { noBacksteps } from '../volumes/rules.js';
import { containersOf } from './containers-of.js';
import { validateFieldRef, validateResourceFieldRef, VARIABLE_FIELDS } from './downward-api.js';
import { errorIf } from './rules.js';

const SOURCES = ['fieldRef', 'resourceFieldRef', 'configMapKeyRef', 'secretKeyRef', 'fileKeyRef'] as const;
const NO_SOURCE =
  'must specify one of: `fieldRef`, `resourceFieldRef`, `configMapKeyRef`, `secretKeyRef` or `fileKeyRef`';
const MANY_SOURCES = 'may not have more than one field specified at a time';
const NAME_FORM =
  "a valid environment variable name must consist only of printable ASCII characters other than '='";

const variableName = (name: string) => (/^[ -<>-~]+$/.test(name) ? [] : [NAME_FORM]);

function validateKeyRef(reference: SecretKeySelector | undefined, path: string): FieldError[] {
  if (!reference) return [];
  return [
    ...checkText(`${path}.name`, reference.name ?? '', dnsSubdomain),
    ...checkRequired(`${path}.key`, reference.key, keyComplaints),
  ];
}

function validateFileRef(reference: FileKeySelector | undefined, path: string): FieldError[] {
  if (!reference) return [];
  return [
    ...checkRequired(`${path}.key`, reference.key, variableName),
    ...checkRequired(`${path}.volumeName`, reference.volumeName, dnsLabel),
    ...checkRequired(`${path}.path`, reference.path, noBacksteps),
  ];
}

function sourceComplaints(source: EnvVarSource, value: string | undefined): string[] {
  const count = SOURCES.filter((name) => source[name]).length;
  if (count === 0) return [NO_SOURCE];
  if (value) return ['may not be specified when `value` is not empty'];
  return count > 1 ? [MANY_SOURCES] : [];
}

function validateVariable({ name, value, valueFrom: source }: EnvVar, path: string): FieldError[] {
  const errors = checkRequired(`${path}.name`, name, variableName);
  if (!source) return errors;
  const at = `${path}.valueFrom`;
  return errors.concat(
    validateFieldRef(source.fieldRef, `${at}.fieldRef`, VARIABLE_FIELDS),
    validateResourceFieldRef(source.resourceFieldRef, `${at}.resourceFieldRef`),
    validateKeyRef(source.configMapKeyRef, `${at}.configMapKeyRef`),
    validateKeyRef(source.secretKeyRef, `${at}.secretKeyRef`),
    validateFileRef(source.fileKeyRef, `${at}.fileKeyRef`),
    checkText(at, '', () => sourceComplaints(source, value)),
  );
}

function validateImport(source: EnvFromSource, path: string, listPath: string): FieldError[] {
  const given = (['configMapRef', 'secretRef'] as const).filter((kind) => source[kind]);
  return [
    ...checkText(`${path}.prefix`, source.prefix, variableName),
    ...given.flatMap((kind) =>
      checkRequired(`${path}.${kind}.name`, source[kind]?.name, (name) =>
        NAME_FORMATS['dns-subdomain'](name, true),
      ),
    ),
    ...errorIf(given.length === 0, () =>
      field.invalid(listPath, '', 'must specify one of: `configMapRef` or `secretRef`'),
    ),
    ...errorIf(given.length > 1, () => field.invalid(listPath, '', MANY_SOURCES)),
  ];
}

export function validateEnvironment({ env, envFrom }: Container, path: string): FieldError[] {
  return [
    ...checkEach(`${path}.env`, env, validateVariable),
    ...checkEach(`${path}.envFrom`, envFrom, (source, at) => validateImport(source, at, `${path}.envFrom`)),
  ];
}

/** A variable can be read only from a file in an `emptyDir`. */
export function validateVariableFiles(spec: PodSpec, path: string): FieldError[] {
  const volumes = new Map(spec.volumes?.map((volume) => [volume.name, volume]));
  return containersOf(spec, path).flatMap(([{ env }, at]) =>
    checkEach(`${at}.env`, env, ({ valueFrom }, place) => {
      if (!valueFrom?.fileKeyRef) return [];
      const { volumeName } = valueFrom.fileKeyRef;
      const [volume, namePath] = [volumes.get(volumeName), `${place}.valueFrom.fileKeyRef.volumeName`];
      if (!volume) return [field.notFound(namePath, volumeName)];
      return errorIf(!volume.emptyDir, () =>
        field.invalid(namePath, volumeName, 'referenced volume must be of type emptyDir'),
      );
    }),
  );
}
