// What the hook that issues tokens needs of the server.

export interface Named {
  readonly name: string;
  readonly uid?: string;
}

/** The objects that a token ends with. Beside a pod, a node only says where that runs. */
interface Bindings {
  readonly pod?: Named;
  readonly secret?: Named;
  readonly node?: Named;
}

/** A token's claim `kubernetes.io`. */
export interface AccountClaim extends Bindings {
  readonly namespace: string;
  readonly serviceaccount: Named;
  /** When a token that was extended would have expired. */
  readonly warnafter?: number;
}

export interface TokenIssuer {
  /** The server's own. */
  readonly audiences: readonly string[];
  readonly maxSeconds: number;
  /** Whether the tokens that are mounted into pods last a year. */
  readonly extendsExpiry: boolean;
  /** Times are in seconds since 1970. */
  sign(account: AccountClaim, claims: { aud: readonly string[]; iat: number; exp: number }): Promise<string>;
}

declare module '../../runtime/registry/rest.js' {
  interface Settings {
    readonly tokenIssuer: TokenIssuer;
  }
}
