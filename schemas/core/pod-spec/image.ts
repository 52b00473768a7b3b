const MAX_REFERENCE = 1024;
const MAX_REPOSITORY = 255;
const DIGEST = /^(sha256:[a-f\d]{64}|sha384:[a-f\d]{96}|sha512:[a-f\d]{128})$/;
const REGISTRY = /^([a-z\d]+(-+[a-z\d]+)*(\.[a-z\d]+(-+[a-z\d]+)*)*|\[[a-f\d:]+\])(:\d+)?$/i;
const SEGMENT = /^[a-z\d]+(([._]|__|-+)[a-z\d]+)*$/;

function isRepository(name: string): boolean {
  const [first = '', ...rest] = name.split('/');
  const startsWell = SEGMENT.test(first) || (rest.length > 0 && REGISTRY.test(first));
  return name.length <= MAX_REPOSITORY && startsWell && rest.every((segment) => SEGMENT.test(segment));
}

/** Whether the text is a valid reference whose tag is `latest`, or that has neither a tag nor a digest. */
function meansLatest(image: string): boolean {
  if (image.length > MAX_REFERENCE || /^[a-f\d]{64}$/.test(image)) return false;
  const [tagged = '', digest, ...surplus] = image.split('@');
  if (surplus.length > 0) return false;
  if (tagged.endsWith(':latest'))
    return isRepository(tagged.replace(/:latest$/, '')) && (digest === undefined || DIGEST.test(digest));
  return digest === undefined && isRepository(tagged);
}

export function defaultPullPolicy(image = ''): 'Always' | 'IfNotPresent' {
  return meansLatest(image) ? 'Always' : 'IfNotPresent';
}
