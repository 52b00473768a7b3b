import { credentials } from '@grpc/grpc-js';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-grpc';
import type { SpanExporter } from '@opentelemetry/sdk-trace';
import type { Logger } from '../../runtime/logger.js';

/** Also what a silent collector adds to a shutdown. */
const PATIENCE_MS = 3000;

/** Sends OTLP over gRPC, without TLS as kube-apiserver does. An outage is logged once. */
export function exporterTo(collector: string, logger: Logger): SpanExporter {
  const exporter = new OTLPTraceExporter({
    url: collector,
    credentials: credentials.createInsecure(),
    timeoutMillis: PATIENCE_MS,
  });
  let isDown = false;
  return {
    export: (spans, done) =>
      exporter.export(spans, (result) => {
        const { error } = result;
        if (error && !isDown)
          logger.error('spans are dropped until the collector takes them', {
            collector,
            error: error.message,
          });
        isDown = error !== undefined;
        done(result);
      }),
    shutdown: () => exporter.shutdown(),
  };
}
