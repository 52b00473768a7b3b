import { credentials } from '@grpc/grpc-js';
import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-grpc';
import type { SpanExporter } from '@opentelemetry/sdk-trace';
import { openRelay } from '../../runtime/http/grpc-relay.js';
import type { Logger } from '../../runtime/logger.js';
import type { Dial } from '../../runtime/http/dial.js';

/** Also what a silent collector adds to a shutdown. */
const PATIENCE_MS = 3000;

/** Sends OTLP over gRPC, without TLS as kube-apiserver does. An outage is logged once. */
export async function exporterTo(
  collector: string,
  dial: Dial | undefined,
  logger: Logger,
): Promise<SpanExporter> {
  const url = new URL(collector);
  const relay = dial && url.protocol === 'dns:' ? await openRelay(url, dial) : undefined;
  const exporter = new OTLPTraceExporter({
    url: relay?.target ?? collector,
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
            error: relay?.fault() ?? error.message,
          });
        isDown = error !== undefined;
        done(result);
      }),
    shutdown: () => exporter.shutdown().finally(() => relay?.close()),
  };
}
