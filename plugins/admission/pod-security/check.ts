// What a check sees and says, and the phrases that checks share.
import type {
  Container,
  PodSecurityContext,
  PodSpec,
  SecurityContext,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';

interface Subject {
  readonly annotations: Readonly<Record<string, string>>;
  readonly spec: PodSpec;
  /** Of every sort. */
  readonly containers: readonly Container[];
  /** The minor version of the standard. */
  readonly minor: number;
}

export interface Violation {
  readonly reason: string;
  readonly detail: string;
}

export type Check = (subject: Subject) => Violation | undefined;

type Named = { readonly name: string };

/** Nothing is wrong if every part is empty. */
export function violation(reason: string, ...parts: string[]): Violation | undefined {
  const detail = parts.filter(Boolean).join('; ');
  return detail ? { reason, detail } : undefined;
}

export const plural = (noun: string, { length }: readonly unknown[]) => (length === 1 ? noun : `${noun}s`);

export const quoted = (texts: readonly string[]) => texts.map((text) => `"${text}"`).join(', ');

export const distinct = (texts: readonly string[]) => [...new Set(texts)].sort();

/** Such as `containers "a", "b"`, or empty. */
export const named = (noun: string, items: readonly Named[]) =>
  items.length > 0 ? `${plural(noun, items)} ${quoted(items.map(({ name }) => name))}` : '';

/** A sentence, or empty if it is about nobody. */
export const say = (who: string, what: string) => who && `${who} ${what}`;

export const uses = ({ length }: readonly unknown[]) => (length === 1 ? 'uses' : 'use');

export const containersWhere = ({ containers }: Subject, test: (context: SecurityContext) => unknown) =>
  named(
    'container',
    containers.filter(({ securityContext = {} }) => test(securityContext)),
  );

type SharedContext = Pick<SecurityContext, keyof SecurityContext & keyof PodSecurityContext>;

/** Such as `pod and container "a"`, or empty. */
export const whoSets = (subject: Subject, test: (context: SharedContext) => unknown) =>
  [test(subject.spec.securityContext ?? {}) ? 'pod' : '', containersWhere(subject, test)]
    .filter(Boolean)
    .join(' and ');

/** The values of one setting that are not allowed, and who sets them. */
export function forbiddenValues(
  subject: Subject,
  pick: (context: SharedContext) => string | undefined,
  allowed: readonly string[],
): { who: string; values: string[] } {
  const wrong = (context: SharedContext = {}) =>
    [pick(context) ?? []].flat().filter((value) => !allowed.includes(value));
  const values = [subject.spec, ...subject.containers].flatMap(({ securityContext }) =>
    wrong(securityContext),
  );
  return { who: whoSets(subject, (context) => wrong(context).length), values: distinct(values) };
}

export function addedCapabilities(subject: Subject, allowed: readonly string[]): string {
  const wrong = ({ capabilities }: SecurityContext = {}) =>
    (capabilities?.add ?? []).filter((name) => !allowed.includes(name));
  const names = distinct(subject.containers.flatMap(({ securityContext }) => wrong(securityContext)));
  return say(
    containersWhere(subject, (context) => wrong(context).length),
    `must not include ${quoted(names)} in securityContext.capabilities.add`,
  );
}

/** Root in a user namespace is not the host's root. */
export const hasOwnUsers = ({ spec, minor }: Subject) => minor >= 35 && spec.hostUsers === false;
