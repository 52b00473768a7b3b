import type { IncomingMessage } from 'node:http';
import type { FieldSelector } from './selectors/fields.js';
import type { LabelSelector } from './selectors/labels.js';
import type { Awaitable } from './values/json.js';

export interface User {
  readonly name: string;
  readonly uid?: string;
  readonly groups: readonly string[];
  readonly extra?: Readonly<Record<string, readonly string[]>>;
}

/** Resolves with the caller, or with nothing if the request's credentials are not good. */
export type Authenticator = (request: IncomingMessage) => Awaitable<User | undefined>;

/** Whom a bearer token stands for, and which of the audiences that were asked about it is good for. */
export interface TokenOwner {
  readonly user: User;
  /** Absent if the token names none, and so is good for the server's own. */
  readonly audiences?: readonly string[];
}

/** Resolves with nothing for a token of another sort, and with `error` for one of its own that is not good. */
export type TokenAuthenticator = (
  token: string,
  audiences: readonly string[],
) => Awaitable<TokenOwner | { readonly error: string } | undefined>;

/** Each text is empty where a request has none. */
export interface ResourceAttributes {
  readonly group: string;
  readonly version: string;
  readonly plural: string;
  readonly subresource: string;
  readonly namespace: string;
  readonly name: string;
  readonly labels?: LabelSelector;
  readonly fields?: FieldSelector;
}

/** What someone wants to do: to a resource, or else to a path. */
export interface Attributes {
  readonly user: User;
  readonly verb: string;
  readonly path: string;
  readonly resource?: ResourceAttributes;
}

export interface Verdict {
  /** With `none` the next authorizer is asked, and after the last the request is refused. */
  readonly decision: 'allow' | 'deny' | 'none';
  readonly reason?: string;
  /** What kept an authorizer from deciding. */
  readonly error?: string;
}

export type Authorizer = (attributes: Attributes) => Awaitable<Verdict>;

/** Members of this group may do anything. */
export const PRIVILEGED_GROUP = 'system:masters';

interface ResourceRule {
  readonly verbs: readonly string[];
  readonly apiGroups?: readonly string[];
  readonly resources?: readonly string[];
  readonly resourceNames?: readonly string[];
}

interface NonResourceRule {
  readonly verbs: readonly string[];
  readonly nonResourceURLs?: readonly string[];
}

/** What a user may do, as far as the authorizers can list it. */
interface HeldRules {
  readonly resourceRules: readonly ResourceRule[];
  readonly nonResourceRules: readonly NonResourceRule[];
  /** Whether an authorizer may allow more than is listed. */
  readonly incomplete: boolean;
  readonly error?: string;
}

export type RuleLister = (user: User, namespace: string) => Awaitable<HeldRules>;
