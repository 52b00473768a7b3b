// The noisy user of `fairness.js`, in a process of its own. It retries at once, whatever Retry-After says.
import { once } from 'node:events';
import { finished } from 'node:stream/promises';
import { connectClient } from '../support/client.js';

const CONNECTIONS = 4;

const [{ kubeconfig, headers, concurrency, listed, written }] = await once(process, 'message');
const clients = Array.from({ length: CONNECTIONS }, () => connectClient(kubeconfig));
const counts = { answered: 0, refused: 0 };
const body = JSON.stringify({ metadata: { generateName: 'flood-' }, data: { text: 'x'.repeat(200) } });

async function flood(client, writes) {
  for (;;) {
    const request = writes ? ['POST', written, body] : ['GET', listed, undefined];
    const { status, stream } = await client.open(...request, headers);
    await finished(stream.resume());
    if (status >= 300 && status !== 429) throw new Error(`The flooder was answered ${status}`);
    counts[status === 429 ? 'refused' : 'answered']++;
    if (status !== 429 && counts.answered === 2 * concurrency) process.send('warm');
  }
}

process.on('message', () => process.send(counts));
process.on('disconnect', () => process.exit());
await Promise.all(
  Array.from({ length: concurrency }, (_, at) => flood(clients[at % CONNECTIONS], at >= concurrency / 2)),
);
