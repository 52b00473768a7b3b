// The program behind the kube-apiserver stand-in.
import { findStandIn, handOver } from './handover.js';
import { lastValue, runStandIn } from './stand-in.js';

await runStandIn(async (given, stopped) => {
  const order = { given, cwd: process.cwd(), controllers: process.env.KINDSMITH_CONTROLLERS };
  const socket = await findStandIn(lastValue(given, '--etcd-servers') ?? '');
  if (socket) return handOver(socket, order, stopped);
  const { serveOrder } = await import('./serve.js');
  return serveOrder(order, { stopped, print: console.error });
});
