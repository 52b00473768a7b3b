// How the built-in kinds' hooks reach the server's authorizers.
import type { Authorizer, RuleLister } from '../../runtime/access.js';

declare module '../../runtime/registry/rest.js' {
  interface Settings {
    readonly authorize: Authorizer;
    readonly rulesFor: RuleLister;
  }
}
