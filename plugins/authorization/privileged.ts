import { PRIVILEGED_GROUP, type Authorizer } from '../../runtime/access.js';

const PUBLIC_PATHS = ['/healthz', '/livez', '/readyz', '/version', '/version/'];

/** The privileged group may do anything, and everyone else may read health and version. */
export const privilegedOrPublic: Authorizer = ({ user, verb, path }) => ({
  decision:
    user.groups.includes(PRIVILEGED_GROUP) || (verb === 'get' && PUBLIC_PATHS.includes(path))
      ? 'allow'
      : 'none',
});
