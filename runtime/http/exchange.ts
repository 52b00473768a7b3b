import type Koa from 'koa';
import type { Authorizer, User, Verdict } from '../access.js';
import type { Status } from '../meta/types.js';
import type { RecentItems } from '../negotiation/recent-items.js';
import type { Route } from '../routing/route.js';
import type { Json, JsonObject } from '../values/json.js';
import type { RequestInfo, Target } from './request-info.js';

/** Is shown the bodies of a request and its answer, whatever their form on the wire. It changes none. */
export interface Witness {
  /** Whether an answer is worth turning into JSON for it. */
  readonly wantsAnswer: boolean;
  received(object: JsonObject): void;
  receivedPatch(body: Buffer): void;
  answered(value: Json): void;
  /** The answer is this Status. */
  concluded(status: Status): void;
}

/** What the filters learn of a request. Each member is there once its filter has run. */
export interface RequestState {
  info: RequestInfo;
  user: User;
  /** The caller, if `user` is someone whom it impersonates. */
  impersonator?: User;
  /** The verb that allowed a constrained impersonation. */
  impersonationConstraint?: string;
  verdict: Verdict;
  /** For a request that turns out to need a further right. */
  authorize: Authorizer;
  /** Notes for the request's audit events. */
  annotations?: Record<string, string>;
  /** Only while the request is audited. */
  witness?: Witness;
  /** Only while tracing is on: what makes another server's work a part of this request's trace. */
  traceHeaders?: Readonly<Record<string, string>>;
  /** Adds a Warning header to the answer. */
  warn(text: string): void;
  /** A long-running request ends when any of these aborts, as one does when the server stops. */
  endings: readonly AbortSignal[];
  /** The one of them that says that the route's resource is no longer served. */
  retired?: AbortSignal;
  /** A watch that sets no limit lasts between this and twice this. Zero is for ever. */
  minWatchSeconds: number;
  /** Frees a request that turns out to be long-running from its deadline. */
  liftDeadline?: () => void;
  /** The client has been told that its time is up. */
  timedOut?: boolean;
  /** Logs a failure that cannot be thrown, unless it is a `StatusError`. */
  logFailure?: (error: unknown) => void;
  /** Set by the route of a streaming subresource, whose answer may go on for ever. */
  isStream?: boolean;
  /** Absent if the request was refused before it reached one, or is not for a resource. */
  route?: Route;
  isDeprecated?: boolean;
  /** The server's, for a request that reaches a route. */
  recentItems?: RecentItems;
  /** How much of the answer's body has been written. */
  sentBytes?: number;
  /** A watch tells it how many events it sends. */
  countEvents?: (count: number) => void;
  /** Only on a test server: stands between a watch and its events. */
  interceptEvents?: <T>(batches: AsyncIterable<readonly T[]>) => AsyncIterable<readonly T[]>;
  /** Only on a test server: may throw in place of an answer that reports success. */
  beforeSuccess?: () => void;
  /** Stops counting the request against the limits of flow control. */
  releaseSeat?: () => void;
}

/** Has every member from the start, so that all requests have one shape and compiled code suits them all. */
export function blankState(): RequestState {
  const blank: Record<keyof RequestState, undefined> = {
    info: undefined,
    user: undefined,
    impersonator: undefined,
    impersonationConstraint: undefined,
    verdict: undefined,
    authorize: undefined,
    annotations: undefined,
    witness: undefined,
    traceHeaders: undefined,
    warn: undefined,
    endings: undefined,
    retired: undefined,
    minWatchSeconds: undefined,
    liftDeadline: undefined,
    timedOut: undefined,
    logFailure: undefined,
    isStream: undefined,
    route: undefined,
    isDeprecated: undefined,
    recentItems: undefined,
    sentBytes: undefined,
    countEvents: undefined,
    interceptEvents: undefined,
    beforeSuccess: undefined,
    releaseSeat: undefined,
  };
  // The order of the filters sees to it that no member is read before it is set.
  return blank as unknown as RequestState;
}

/** A request and its response. */
export type Exchange = Koa.ParameterizedContext<RequestState>;

export type Filter = Koa.Middleware<RequestState>;

export type Serve = (ctx: Exchange, target: Target) => Promise<void>;
