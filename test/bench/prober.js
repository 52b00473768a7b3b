// The other client of `size.js`, in a process of its own. It reads one object again and again, and answers
// each message with its longest wait since the one before.
import { setTimeout as sleep } from 'node:timers/promises';
import { connect, repeat } from './load.js';
import { getGadget } from './workload.mjs';

const api = connect(process.argv[2]);
let isAsked = false;
process.on('message', () => (isAsked = true));
process.on('disconnect', () => process.exit());
await repeat(500, 1, () => getGadget(api, 0));
process.send('warm');

for (let longest = 0; ; await sleep(1)) {
  const began = performance.now();
  await getGadget(api, 0);
  longest = Math.max(longest, performance.now() - began);
  if (!isAsked) continue;
  process.send(longest);
  [isAsked, longest] = [false, 0];
}
