import type Koa from 'koa';
import type { Authorizer, User, Verdict } from '../access.js';
import type { RequestInfo, Target } from './request-info.js';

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
  /** Adds a Warning header to the answer. */
  warn(text: string): void;
  /** A long-running request ends when any of these aborts, as one does when the server stops. */
  endings: readonly AbortSignal[];
}

/** A request and its response. */
export type Exchange = Koa.ParameterizedContext<RequestState>;

export type Filter = Koa.Middleware<RequestState>;

export type Serve = (ctx: Exchange, target: Target) => Promise<void>;
