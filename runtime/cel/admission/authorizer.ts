// `authorizer.group("apps").resource("deployments").check("create").allowed()`, and its relatives.
import type { Attributes, ResourceAttributes, User, Verdict } from '../../access.js';
import { StatusError } from '../../errors/status-error.js';
import { dnsLabel, dnsSubdomain } from '../../meta/names.js';
import { parseFieldSelector } from '../../selectors/fields.js';
import { parseLabelSelector } from '../../selectors/labels.js';
import type { Library } from '../environment.js';
import { fail } from '../errors.js';
import type { Meter } from '../meter.js';
import { named } from '../types.js';
import { Atom } from '../values.js';

const PREFIX = 'kubernetes.authorization.';
export const AUTHORIZER = named(`${PREFIX}Authorizer`);
export const RESOURCE_CHECK = named(`${PREFIX}ResourceCheck`);

/** So that one expression can ask twice, and no more. */
const CHECK_COST = 350_000;

/** Evaluation cannot wait, so this throws if it does not know yet. */
type Ask = (attributes: Attributes) => Verdict;

type Step = 'Authorizer' | 'PathCheck' | 'GroupCheck' | 'ResourceCheck';

interface Subject extends Partial<Omit<ResourceAttributes, 'version' | 'labels' | 'fields'>> {
  readonly user: User;
  readonly path?: string;
  readonly labelSelector?: string;
  readonly fieldSelector?: string;
}

/** A question for the authorizer, as far as it has been put. */
export class Question extends Atom {
  constructor(
    private readonly ask: Ask,
    private readonly subject: Subject,
    private readonly step: Step = 'Authorizer',
  ) {
    super();
  }
  get typeName() {
    return PREFIX + this.step;
  }
  get identity() {
    return JSON.stringify(this.subject);
  }

  with(more: Partial<Subject>, step = this.step): Question {
    return new Question(this.ask, { ...this.subject, ...more }, step);
  }

  check(verb: string): Decision {
    const { user, path, labelSelector, fieldSelector, ...parts } = this.subject;
    if (path !== undefined) return new Decision(this.ask({ user, verb, path }));
    const blank = { group: '', version: '*', plural: '', subresource: '', namespace: '', name: '' };
    const labels = parsed(labelSelector, parseLabelSelector);
    const fields = parsed(fieldSelector, parseFieldSelector);
    return new Decision(this.ask({ user, verb, path: '', resource: { ...blank, ...parts, labels, fields } }));
  }
}

/** A malformed selector narrows nothing, so the question is about every object. */
function parsed<T>(selector: string | undefined, parse: (text: string) => T): T | undefined {
  try {
    return selector ? parse(selector) : undefined;
  } catch (error) {
    if (error instanceof StatusError || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

class Decision extends Atom {
  constructor(readonly verdict: Verdict) {
    super();
  }
  get typeName() {
    return `${PREFIX}Decision`;
  }
  get identity() {
    return JSON.stringify(this.verdict);
  }
}

function serviceAccount(namespace: string, name: string): User {
  if (dnsSubdomain(name).length > 0) fail('Invalid service account name');
  if (dnsLabel(namespace).length > 0) fail('Invalid service account namespace');
  return {
    name: `system:serviceaccount:${namespace}:${name}`,
    groups: ['system:serviceaccounts', `system:serviceaccounts:${namespace}`],
  };
}

const filled = (what: string, text: string) => (text.trim() ? text : fail(`${what} must not be empty`));

function check(question: Question, verb: string, meter: Meter): Decision {
  meter.charge(CHECK_COST);
  return question.check(verb);
}

export const authorization: Library = {
  [`(${PREFIX}Authorizer).path(string): ${PREFIX}PathCheck`]: (question: Question, path: string) =>
    question.with({ path: filled('path', path) }, 'PathCheck'),
  [`(${PREFIX}Authorizer).group(string): ${PREFIX}GroupCheck`]: (question: Question, group: string) =>
    question.with({ group }, 'GroupCheck'),
  [`(${PREFIX}Authorizer).serviceAccount(string, string): ${PREFIX}Authorizer`]: (
    question: Question,
    namespace: string,
    name: string,
  ) => question.with({ user: serviceAccount(namespace, name) }),
  [`(${PREFIX}GroupCheck).resource(string): ${PREFIX}ResourceCheck`]: (question: Question, plural: string) =>
    question.with({ plural: filled('resource', plural) }, 'ResourceCheck'),
  ...Object.fromEntries(
    ['subresource', 'namespace', 'name', 'labelSelector', 'fieldSelector'].map((part) => [
      `(${PREFIX}ResourceCheck).${part}(string): ${PREFIX}ResourceCheck`,
      (question: Question, text: string) => question.with({ [part]: text }),
    ]),
  ),
  [`(${PREFIX}PathCheck).check(string): ${PREFIX}Decision`]: check,
  [`(${PREFIX}ResourceCheck).check(string): ${PREFIX}Decision`]: check,
  [`(${PREFIX}Decision).allowed(): bool`]: ({ verdict }: Decision) => verdict.decision === 'allow',
  [`(${PREFIX}Decision).reason(): string`]: ({ verdict }: Decision) => verdict.reason ?? '',
  [`(${PREFIX}Decision).errored(): bool`]: ({ verdict }: Decision) => Boolean(verdict.error),
  [`(${PREFIX}Decision).error(): string`]: ({ verdict }: Decision) => verdict.error ?? '',
};
