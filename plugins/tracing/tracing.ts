// Load this module on first use: it imports OpenTelemetry and gRPC. Nothing is registered globally.
import { AsyncLocalStorage } from 'node:async_hooks';
import { hostname } from 'node:os';
import {
  defaultTextMapSetter,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  trace,
  type Span,
  type SpanOptions,
} from '@opentelemetry/api';
import { W3CTraceContextPropagator } from '@opentelemetry/core';
import { resourceFromAttributes } from '@opentelemetry/resources';
import {
  BatchSpanProcessor,
  ParentBasedSampler,
  TraceIdRatioBasedSampler,
  TracerProvider,
  type SpanExporter,
} from '@opentelemetry/sdk-trace';
import type { Logger } from '../../runtime/logger.js';
import type { TraceHeaders, Tracer } from '../../runtime/tracer.js';
import type { Dial } from '../../runtime/http/dial.js';
import { exporterTo } from './exporter.js';
import { startRequestSpan } from './request-span.js';
import { tracedStorage } from './storage.js';

export interface TracingConfig {
  /** `dns://HOST:PORT` or `unix:///PATH`. */
  readonly collector: string;
  /** From 0 to 1: the share that is traced of the requests for which no trusted caller has decided. */
  readonly samplingRate: number;
}

export interface Tracing extends Tracer {
  /** Sends the spans that are left. A collector that does not take them is no failure. */
  close(): Promise<void>;
}

/** These bound the memory of spans that wait for the collector. Further spans are dropped. */
const MAX_WAITING_SPANS = 2048;
const MAX_TEXT_LENGTH = 1024;

const contextOf = (span: Span) => trace.setSpan(ROOT_CONTEXT, span);

function providerOf(exporter: SpanExporter, samplingRate: number): TracerProvider {
  return new TracerProvider({
    resource: resourceFromAttributes({
      'service.name': 'apiserver',
      'service.instance.id': `apiserver-${hostname()}-${process.pid}`,
    }),
    sampler: new ParentBasedSampler({ root: new TraceIdRatioBasedSampler(samplingRate) }),
    spanLimits: { attributeValueLengthLimit: MAX_TEXT_LENGTH },
    spanProcessors: [new BatchSpanProcessor({ exporter, maxQueueSize: MAX_WAITING_SPANS })],
  });
}

/** `dial` reaches a collector that has a host and a port. */
export async function startTracing(
  { collector, samplingRate }: TracingConfig,
  dial: Dial | undefined,
  logger: Logger,
): Promise<Tracing> {
  const exporter = await exporterTo(collector, dial, logger);
  const provider = providerOf(exporter, samplingRate);
  const tracer = provider.getTracer('kindsmith');
  const propagator = new W3CTraceContextPropagator();
  const current = new AsyncLocalStorage<Span>();

  function headersOf(span: Span | undefined): TraceHeaders {
    const headers = {};
    if (span) propagator.inject(contextOf(span), headers, defaultTextMapSetter);
    return headers;
  }

  /** Work that a request only set off, and that outlives it, is no part of its trace. */
  function within<T>(name: string, options: SpanOptions, action: () => Promise<T>): Promise<T> {
    const parent = current.getStore();
    if (!parent?.isRecording()) return action();
    const span = tracer.startSpan(name, options, contextOf(parent));
    return current.run(span, async () => {
      try {
        return await action();
      } catch (error) {
        // The message is left out, as it may quote an object.
        span.setStatus({ code: SpanStatusCode.ERROR });
        throw error;
      } finally {
        span.end();
      }
    });
  }

  return {
    filter(ctx, next) {
      const span = startRequestSpan(ctx, tracer, propagator);
      ctx.state.traceHeaders = headersOf(span);
      return current.run(span, next);
    },
    storage: (storage) =>
      tracedStorage(storage, (name, key, action) =>
        within(`${name} storage`, { attributes: { key } }, action),
      ),
    webhook: (address, call) =>
      within('Call webhook', { kind: SpanKind.CLIENT, attributes: { webhook: address } }, () =>
        call(headersOf(current.getStore())),
      ),
    async close() {
      // After a failed flush, which the exporter has logged, the provider leaves the connection open.
      await provider.shutdown().catch(() => exporter.shutdown());
      current.disable();
    },
  };
}
