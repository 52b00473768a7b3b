function hideInUrl(text: string): string {
  const scheme = /^[a-z][\w+.-]*:\/\//i.exec(text.trim())?.[0];
  // A password may hold any character, so all up to the last @ goes.
  const rest = text.trim().slice(scheme?.length);
  const at = rest.lastIndexOf('@');
  if (!scheme && !(at > 0 && /^[^/@:]*:/.test(rest))) return text;
  return `${scheme ?? ''}${at < 0 ? '' : '***@'}${rest.slice(at + 1).replace(/([?#]).*/s, '$1***')}`;
}

/** A flag's value without the name, password and query of any URL in it, and without a key put there by mistake. */
export function hideCredentials(value: string): string {
  if (value.includes('PRIVATE KEY-----')) return '***';
  return value
    .split(/,(?=\s*[a-z][\w+.-]*:\/\/)/i)
    .map(hideInUrl)
    .join(',');
}

/** A wrong value, as an error quotes it. */
export const showValue = (value: unknown): string =>
  JSON.stringify(value, (_, each: unknown) => (typeof each === 'string' ? hideCredentials(each) : each));
