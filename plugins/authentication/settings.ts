import type { TokenAuthenticator } from '../../runtime/access.js';

declare module '../../runtime/registry/rest.js' {
  interface Settings {
    /**
     * Asks every token authenticator, and adds `system:authenticated`. No audiences stand for the server's
     * own. An owner comes with those of the audiences that the token is good for.
     */
    readonly authenticateToken: TokenAuthenticator;
  }
}
