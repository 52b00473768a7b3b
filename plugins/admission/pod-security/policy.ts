// What a namespace's labels ask of its pods.
import { invalid, type FieldError } from '../../../runtime/errors/field.js';

/** From the most lenient to the strictest. */
const LEVELS = ['privileged', 'baseline', 'restricted'] as const;
export const MODES = ['enforce', 'audit', 'warn'] as const;
export const PREFIX = 'pod-security.kubernetes.io/';

export interface Standard {
  readonly level: (typeof LEVELS)[number];
  /** The minor version of Kubernetes whose checks apply. Infinity stands for the latest. */
  readonly minor: number;
}

export type Mode = (typeof MODES)[number];
export type Policy = Readonly<Record<Mode, Standard>>;

export const LEVEL_RULE = `must be one of ${LEVELS.join(', ')}`;
export const VERSION_RULE = 'must be "latest" or "v1.x"';

export const parseLevel = (text: string) => LEVELS.find((level) => level === text);

export function parseVersion(text: string): number | undefined {
  if (text === 'latest') return Infinity;
  return /^v1\.(0|[1-9]\d{0,14})$/.test(text) ? Number(text.slice('v1.'.length)) : undefined;
}

export const nameOf = ({ level, minor }: Standard) =>
  `${level}:${minor === Infinity ? 'latest' : `v1.${minor}`}`;

export const isStricter = (a: Standard, b: Standard) => LEVELS.indexOf(a.level) > LEVELS.indexOf(b.level);

/** A wrong label is reported, and where it says what to enforce it counts as the strictest. */
export function policyOf(
  labels: Readonly<Record<string, string>> = {},
  defaults: Policy,
): { policy: Policy; errors: FieldError[] } {
  const errors: FieldError[] = [];
  function read<T>(key: string, parse: (text: string) => T | undefined, rule: string, ifWrong: T) {
    const text = labels[PREFIX + key];
    if (text === undefined) return undefined;
    const value = parse(text);
    if (value === undefined) errors.push(invalid(`metadata.labels[${PREFIX}${key}]`, text, rule));
    return value ?? ifWrong;
  }
  const standard = (mode: Mode, unlabelled = defaults[mode]): Standard => ({
    level:
      read(mode, parseLevel, LEVEL_RULE, mode === 'enforce' ? 'restricted' : 'privileged') ??
      unlabelled.level,
    minor: read(`${mode}-version`, parseVersion, VERSION_RULE, Infinity) ?? unlabelled.minor,
  });
  const enforce = standard('enforce');
  // Unless told otherwise, a namespace warns of what its label would refuse.
  const warnsAlike =
    `${PREFIX}enforce` in labels && !(`${PREFIX}warn` in labels) && isStricter(enforce, defaults.warn);
  const policy = {
    enforce,
    audit: standard('audit'),
    warn: standard('warn', warnsAlike ? enforce : undefined),
  };
  return { policy, errors };
}
