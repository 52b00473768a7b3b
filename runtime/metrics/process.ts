import { readdir, readFile } from 'node:fs/promises';
import { Family } from './metrics.js';

/** What only Linux tells. */
async function descriptors(): Promise<{ open?: number; most?: number }> {
  try {
    const [open, limits] = await Promise.all([
      readdir('/proc/self/fd'),
      readFile('/proc/self/limits', 'utf8'),
    ]);
    const most = /^Max open files +(\d+)/m.exec(limits)?.[1];
    return { open: open.length, most: most ? Number(most) : undefined };
  } catch {
    return {};
  }
}

/** Those of the whole process, however many servers it holds. A name that ends in `_total` is a counter's. */
export async function processFamilies(): Promise<Family[]> {
  const { user, system } = process.cpuUsage();
  const { rss, heapUsed, external } = process.memoryUsage();
  const { open, most } = await descriptors();
  const { active } = performance.eventLoopUtilization();
  const readings: [string, string, number | undefined][] = [
    ['process_cpu_seconds_total', 'User and system CPU time.', (user + system) / 1e6],
    ['process_resident_memory_bytes', 'Resident memory.', rss],
    ['process_start_time_seconds', 'When the process started, since 1970.', performance.timeOrigin / 1000],
    ['process_open_fds', 'Open file descriptors.', open],
    ['process_max_fds', 'The limit on open file descriptors.', most],
    ['nodejs_heap_size_used_bytes', 'JavaScript heap in use.', heapUsed],
    ['nodejs_external_memory_bytes', 'Memory outside the heap, such as buffers.', external],
    ['nodejs_eventloop_active_seconds_total', 'Time for which the serving thread was busy.', active / 1000],
  ];
  return readings.map(([name, help, value]) => {
    const family = new Family({
      name,
      help,
      labels: [],
      type: name.endsWith('_total') ? 'counter' : 'gauge',
    });
    if (value !== undefined) family.at().value = value;
    return family;
  });
}
