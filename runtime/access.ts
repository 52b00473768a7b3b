import type { IncomingMessage } from 'node:http';
import type { RequestInfo } from './http/request-info.js';
import type { Awaitable } from './values/json.js';

export interface User {
  readonly name: string;
  readonly groups: readonly string[];
}

/** Resolves with the caller, or with nothing if the request's credentials are not good. */
export type Authenticator = (request: IncomingMessage) => Awaitable<User | undefined>;

export type Authorizer = (user: User, request: RequestInfo) => Awaitable<boolean>;

/** Members of this group may do anything. */
export const PRIVILEGED_GROUP = 'system:masters';
