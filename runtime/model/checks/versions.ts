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

/** A version as Kubernetes prints it in an error, when all versions agree on their schema and the rest. */
function show({ name, served, storage, deprecated, deprecationWarning }: CrdVersion) {
  return {
    Name: name ?? '',
    Served: served ?? false,
    Storage: storage ?? false,
    Deprecated: deprecated ?? false,
    DeprecationWarning: deprecationWarning ?? null,
    Schema: null,
    Subresources: null,
    AdditionalPrinterColumns: null,
    SelectableFields: null,
  };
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
    place.invalidQuietly(
      versions.map(show),
      'must contain unique version names',
      'Rename or remove the repeated version.',
    );
  }
  if (versions.filter(({ storage }) => storage).length !== 1) {
    const advice = 'Write "storage: true" in the one version in which objects are to be stored.';
    place.invalidQuietly(
      versions.map(show),
      'must have exactly one version marked as storage version',
      advice,
    );
  }
  if (versions.length > 0 && versions.every(({ served }) => served === undefined)) {
    place.warn('no version is served', 'Write "served: true" in each version that clients may use.');
  }
}
