/** The zones of three letters that IANA has. `Intl` knows more, such as PST. */
const SHORT_NAMES = new Set('CET EET EST GMT HST MET MST PRC ROC ROK UCT UTC WET'.split(' '));

/** `Intl` also ignores letter case, and takes offsets and a few names that IANA lacks. */
export function isTimeZone(name: string): boolean {
  if (name.length === 3) return SHORT_NAMES.has(name);
  if (name === 'Factory') return true;
  if (name.startsWith('SystemV/') || !name.split('/').every((part) => /^[A-Z]/.test(part))) return false;
  try {
    const { timeZone } = new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions();
    const isAlias = timeZone.toLowerCase() !== name.toLowerCase();
    return isAlias || timeZone === name;
  } catch {
    return false;
  }
}
