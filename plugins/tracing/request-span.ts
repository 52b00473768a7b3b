// A request's span, named and described as kube-apiserver's.
import {
  defaultTextMapGetter,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  trace,
  type Attributes,
  type Span,
  type TextMapPropagator,
  type Tracer,
} from '@opentelemetry/api';
import { PRIVILEGED_GROUP } from '../../runtime/access.js';
import type { Exchange } from '../../runtime/http/exchange.js';
import { closeSignal } from '../../runtime/http/respond.js';

/** Whoever may continue a trace also decides that it is sampled. */
const TRUSTED_GROUPS = [PRIVILEGED_GROUP, 'system:monitoring'];

/** A caller may make up any route, and the SDK bounds attributes alone. */
const MAX_ROUTE_LENGTH = 512;

function nameOf({ method, state: { info } }: Exchange): string {
  if (!info.target) return method;
  const { group, version, template } = info.target;
  const route = `${group ? `/apis/${group}` : '/api'}/${version}${template.replaceAll('{', '{:')}`;
  return `${method} ${route.slice(0, MAX_ROUTE_LENGTH)}`;
}

function attributesOf(ctx: Exchange): Attributes {
  const { socket, httpVersion } = ctx.req;
  return {
    'http.request.method': ctx.method,
    'http.target': ctx.url,
    'url.scheme': 'https',
    'url.path': ctx.state.info.path,
    'server.address': ctx.hostname,
    'server.port': socket.localPort,
    'client.address': ctx.get('x-forwarded-for').split(',', 1)[0] || socket.remoteAddress,
    'network.peer.address': socket.remoteAddress,
    'network.peer.port': socket.remotePort,
    'network.protocol.version': httpVersion,
    'user_agent.original': ctx.get('user-agent') || undefined,
    'http.request.body.size': Number(ctx.get('content-length')) || undefined,
  };
}

function finish(span: Span, { res }: Exchange): void {
  span.setAttributes({
    'audit-id': res.getHeader('audit-id'),
    'http.response.status_code': res.headersSent ? res.statusCode : undefined,
  });
  if (res.statusCode >= 500) span.setStatus({ code: SpanStatusCode.ERROR });
  span.end();
}

/** It ends with the response. The trace of a caller who is not trusted is only linked to. */
export function startRequestSpan(ctx: Exchange, tracer: Tracer, propagator: TextMapPropagator): Span {
  const given = propagator.extract(ROOT_CONTEXT, ctx.req.headers, defaultTextMapGetter);
  const isTrusted = ctx.state.user.groups.some((group) => TRUSTED_GROUPS.includes(group));
  const linked = isTrusted ? undefined : trace.getSpanContext(given);
  const span = tracer.startSpan(
    nameOf(ctx),
    { kind: SpanKind.SERVER, links: linked && [{ context: linked }] },
    isTrusted ? given : ROOT_CONTEXT,
  );
  if (!span.isRecording()) return span;
  span.setAttributes(attributesOf(ctx));
  const closed = closeSignal(ctx);
  if (closed.aborted) finish(span, ctx);
  else closed.addEventListener('abort', () => finish(span, ctx));
  return span;
}
