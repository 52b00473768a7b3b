// Prometheus' text format, version 0.0.4.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Exchange } from '../http/exchange.js';
import { sendChunks } from '../http/respond.js';
import type { Description, Family, Metrics, Series } from './metrics.js';
import { processFamilies } from './process.js';

/** Other requests get a turn after this many characters. */
const CHUNK_LENGTH = 64 * 1024;

const escape = (text: string) => text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n');

const braced = (pairs: readonly string[]) => (pairs.length > 0 ? `{${pairs.join(',')}}` : '');

function printSeries({ name, type, labels }: Description, series: Series): string {
  const pairs = labels.map((label, index) => `${label}="${escape(series.labels[index] ?? '')}"`).sort();
  const plain = braced(pairs);
  if (type !== 'histogram') return `${name}${plain} ${series.value}\n`;
  let total = 0;
  const buckets = series.counts.map((count, index) => {
    total += count;
    const bound = series.bounds[index] ?? '+Inf';
    return `${name}_bucket${braced([...pairs, `le="${bound}"`])} ${total}\n`;
  });
  return `${buckets.join('')}${name}_sum${plain} ${series.value}\n${name}_count${plain} ${total}\n`;
}

async function* print(families: readonly Family[]): AsyncGenerator<Buffer> {
  let text = '';
  for (const { description, series } of families) {
    const { name, help, type } = description;
    if (series.size > 0) text += `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n`;
    for (const each of [...series.values()]) {
      text += printSeries(description, each);
      if (text.length < CHUNK_LENGTH) continue;
      yield Buffer.from(text);
      text = '';
      await nextTurn();
    }
  }
  yield Buffer.from(text);
}

function sendFamilies(ctx: Exchange, families: Family[]): Promise<void> {
  families.sort((a, b) => (a.description.name < b.description.name ? -1 : 1));
  return sendChunks(ctx, 200, 'text/plain; version=0.0.4; charset=utf-8', print(families));
}

export async function sendMetrics(ctx: Exchange, metrics: Metrics): Promise<void> {
  await sendFamilies(ctx, [...(await metrics.collect()), ...(await processFamilies())]);
}

/** Of the process, these tell only when it started. */
export async function sendIndicators(ctx: Exchange, metrics: Metrics): Promise<void> {
  const start = (await processFamilies()).filter(
    ({ description }) => description.name === 'process_start_time_seconds',
  );
  await sendFamilies(ctx, [...(await metrics.collect()), ...start]);
}
