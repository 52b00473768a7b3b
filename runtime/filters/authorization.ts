import type { Authorizer, User } from '../access.js';
import { forbidden, type StatusError } from '../errors/status-error.js';
import type { Filter } from '../http/exchange.js';
import type { RequestInfo } from '../http/request-info.js';
import { quote } from '../values/quote.js';

function refusal(user: User, { verb, path, target }: RequestInfo): StatusError {
  const cannot = `User ${quote(user.name)} cannot ${verb}`;
  if (!target) return forbidden({ group: '', plural: '' }, '', `${cannot} path ${quote(path)}`);
  const { group, plural, subresource, namespace, name } = target;
  const resource = quote(subresource ? `${plural}/${subresource}` : plural);
  const scope = namespace ? `in the namespace ${quote(namespace)}` : 'at the cluster scope';
  return forbidden(target, name, `${cannot} resource ${resource} in API group ${quote(group)} ${scope}`);
}

export function authorization(authorize: Authorizer): Filter {
  return async (ctx, next) => {
    const { user, info } = ctx.state;
    if (!(await authorize(user, info))) throw refusal(user, info);
    await next();
  };
}
