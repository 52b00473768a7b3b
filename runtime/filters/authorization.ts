import type { Attributes, Authorizer, Verdict } from '../access.js';
import { forbidden, type StatusError } from '../errors/status-error.js';
import { attributesOf } from '../http/attributes.js';
import type { Exchange, Filter } from '../http/exchange.js';
import { quote } from '../values/quote.js';
import { sendText } from '../http/respond.js';

export function refusal({ user, verb, path, resource }: Attributes, { reason }: Verdict): StatusError {
  const cannot = `User ${quote(user.name)} cannot ${verb}`;
  const why = reason ? `: ${reason}` : '';
  if (!resource) return forbidden({ group: '', plural: '' }, '', `${cannot} path ${quote(path)}${why}`);
  const { group, plural, subresource, namespace, name } = resource;
  const what = quote(subresource ? `${plural}/${subresource}` : plural);
  const scope = namespace ? `in the namespace ${quote(namespace)}` : 'at the cluster scope';
  return forbidden(resource, name, `${cannot} resource ${what} in API group ${quote(group)} ${scope}${why}`);
}

export function authorization(authorize: Authorizer): Filter {
  return async (ctx, next) => {
    ctx.state.authorize = authorize;
    const attributes = attributesOf(ctx.state.user, ctx.state.info);
    const verdict = (ctx.state.verdict = await authorize(attributes));
    if (verdict.decision === 'allow') return next();
    if (!verdict.error) throw refusal(attributes, verdict);
    const text = `Internal Server Error: ${quote(ctx.originalUrl)}: ${verdict.error}\n`;
    return sendText(ctx, 500, text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'));
  };
}

/** Refuses an update or an apply that would create its object, unless the user may also create. */
export async function authorizeCreate({ state }: Exchange): Promise<void> {
  const attributes = { ...attributesOf(state.user, state.info), verb: 'create' };
  const verdict = await state.authorize(attributes);
  if (verdict.decision === 'allow') return;
  throw verdict.error ? new Error(`authorization failed: ${verdict.error}`) : refusal(attributes, verdict);
}
