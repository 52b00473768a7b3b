import { randomBytes } from 'node:crypto';
import type { Role } from '../../generated/rbac.authorization.k8s.io/v1/types.js';
import type { TokenAuthenticator, User } from '../../runtime/access.js';
import type { Client } from '../../runtime/client/client.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { isObject } from '../../runtime/values/json.js';
import { quote } from '../../runtime/values/quote.js';

export interface UserOptions {
  readonly groups?: readonly string[];
  /** Names of ClusterRoles, such as `view`, or of Roles in `namespace`. */
  readonly roles?: readonly string[];
  /** What else the user may do, as in a role. */
  readonly rules?: Readonly<Role['rules']>;
  /** Where the roles and rules hold, and the client's default. It is made if it is missing. By default they hold everywhere. */
  readonly namespace?: string;
}

export interface TestUser {
  readonly name: string;
  /** For the typed clients. */
  readonly client: Client;
  /** The text of a kubeconfig. */
  readonly kubeconfig: string;
  /** The path of a file with that text, which lasts until the server closes. */
  kubeconfigFile(): string;
}

const isName = (value: unknown) => typeof value === 'string' && value !== '';

export function checkUser(
  name: string,
  { groups = [], roles = [], rules = [], namespace, ...rest }: UserOptions,
): void {
  const [unknown] = Object.keys(rest);
  if (unknown) throw new UserError(`a user has no option ${quote(unknown)}`);
  if (!isName(name)) throw new UserError('a user needs a name');
  if (namespace !== undefined && !isName(namespace)) throw new UserError('namespace must be a name');
  for (const [option, list] of Object.entries({ groups, roles }))
    if (!Array.isArray(list) || !list.every(isName)) throw new UserError(`${option} must be a list of names`);
  if (!Array.isArray(rules) || !rules.every(isObject)) throw new UserError('rules must be a list of rules');
}

/** The users of one server, who are known by random tokens. */
export class Tokens {
  readonly #users = new Map<string, User>();

  readonly authenticate: TokenAuthenticator = (token) => {
    const user = this.#users.get(token);
    return user && { user };
  };

  issue(user: User): string {
    const token = randomBytes(32).toString('base64url');
    this.#users.set(token, user);
    return token;
  }
}
