import type { Authorizer } from '../access.js';
import { attributesOf } from '../http/attributes.js';
import type { Filter } from '../http/exchange.js';
import { takeWantedUser } from '../impersonation/headers.js';
import { impersonator } from '../impersonation/impersonator.js';

/** Lets a caller who has the right act as the user that its `Impersonate-*` headers name. */
export function impersonation(authorize: Authorizer): Filter {
  const impersonate = impersonator(authorize);
  return ({ req, state }, next) => {
    const wanted = takeWantedUser(req);
    if (!wanted) return next();
    return impersonate(attributesOf(state.user, state.info), wanted).then(({ user, constraint }) => {
      state.impersonator = state.user;
      state.impersonationConstraint = constraint;
      state.user = user;
      return next();
    });
  };
}
