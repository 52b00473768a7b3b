import { field, type FieldError } from 'kindsmith/hooks';
import { dnsLabel, dnsSubdomain } from '../../runtime/meta/names.js';
import { quote } from '../../runtime/values/quote.js';

const MAX_DOMAIN = 253;
/** Room for a domain, and then a namespace and a name. */
const MAX_NAME = 571;

/** Reports the first of the dotted labels that is at fault. */
function checkLabels(path: string, text: string, complaints: (label: string) => string[]): FieldError[] {
  const label = text.split('.').find((each) => complaints(each).length > 0);
  if (label === undefined) return [];
  return complaints(label).map((why) =>
    field.invalid(path, text, `validating label ${quote(label)}: ${why}`),
  );
}

export function validateSignerName(name: string, path: string): FieldError[] {
  if (!name) return [field.required(path)];
  const [domain = '', rest, ...more] = name.split('/');
  if (rest === undefined || more.length > 0)
    return [
      field.invalid(
        path,
        name,
        "must be a fully qualified domain and path of the form 'example.com/signer-name'",
      ),
    ];
  return [
    ...(domain.length > MAX_DOMAIN ? [field.tooLong(path, MAX_DOMAIN)] : []),
    ...checkLabels(path, domain, dnsLabel),
    ...(domain.includes('.')
      ? []
      : [field.invalid(path, domain, 'should be a domain with at least two segments separated by dots')]),
    ...checkLabels(path, rest, dnsSubdomain),
    ...(name.length > MAX_NAME ? [field.tooLong(path, MAX_NAME)] : []),
  ];
}
