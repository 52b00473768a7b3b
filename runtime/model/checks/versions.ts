import type { CrdVersion } from '../crd-keys.js';
import type { Place } from '../problems.js';
import { checkLabel } from './names.js';

const MAX_WARNING_BYTES = 256;

function checkDeprecation({ deprecated, deprecationWarning: warning, place: version }: CrdVersion): void {
  if (warning === undefined) return;
  const place = version.at('deprecationWarning');
  if (!deprecated) {
    return place.invalid(
      warning,
      'can only be set for deprecated versions',
      'Add "deprecated: true", or remove it.',
    );
  }
  if (!warning)
    place.invalid(warning, 'must not be an empty string', 'Leave it out to get the standard warning.');
  if (Buffer.byteLength(warning) > MAX_WARNING_BYTES) {
    place.invalid(warning, `must be <= ${MAX_WARNING_BYTES} characters long`, 'Shorten it.');
  }
  const unprintable = warning.search(/[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/u);
  if (unprintable >= 0) {
    const index = Buffer.byteLength(warning.slice(0, unprintable));
    const detail = `must only contain printable UTF-8 characters; non-printable character found at index ${index}`;
    place.invalid(warning, detail, 'Write it on one line. In YAML, ">-" folds lines and adds no line break.');
  }
}

export function checkVersions(versions: readonly CrdVersion[], place: Place): void {
  const names = versions.map(({ name = '' }) => name);
  for (const version of versions) {
    checkLabel(version.name ?? '', version.place.at('name'));
    checkDeprecation(version);
    if (!version.schema?.openAPIV3Schema) {
      const advice = 'Give the version a schema. The least is "type: object".';
      version.place.at('schema').at('openAPIV3Schema').required('', advice);
    }
  }
  if (new Set(names).size < names.length) {
    place.invalid(names, 'must contain unique version names', 'Rename or remove the repeated version.');
  }
  if (versions.filter(({ storage }) => storage).length !== 1) {
    const advice = 'Write "storage: true" in the one version in which objects are to be stored.';
    place.invalid(names, 'must have exactly one version marked as storage version', advice);
  }
  if (versions.length > 0 && versions.every(({ served }) => served === undefined)) {
    place.warn('no version is served', 'Write "served: true" in each version that clients may use.');
  }
}
