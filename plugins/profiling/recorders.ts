// V8's samplers, through a session within the process: no inspector port is opened.
import type { HeapProfiler, Profiler } from 'node:inspector';
import { Session } from 'node:inspector/promises';
import { encodePprof, type Call } from './pprof.js';

/** 100 samples a second, as in Go. */
const CPU_INTERVAL_MICROSECONDS = 10_000;
const HEAP_INTERVAL_BYTES = 32 * 1024;

async function record(type: string, unit: string, sample: (session: Session) => Promise<readonly Call[]>) {
  const session = new Session();
  session.connect();
  try {
    const start = Date.now();
    const calls = await sample(session);
    return await encodePprof({ type, unit, calls, start, duration: Math.max(Date.now() - start, 0) });
  } finally {
    session.disconnect();
  }
}

function cpuCalls({ nodes }: Profiler.Profile): Call[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const calleesOf = (caller?: Profiler.ProfileNode): Call[] =>
    (caller?.children ?? [])
      .flatMap((id) => byId.get(id) ?? [])
      .filter(({ callFrame }) => callFrame.functionName !== '(idle)')
      .map((node) => ({
        frame: node.callFrame,
        value: (node.hitCount ?? 0) * CPU_INTERVAL_MICROSECONDS * 1000,
        callees: calleesOf(node),
      }));
  return calleesOf(nodes[0]);
}

const heapCalls = ({ children }: HeapProfiler.SamplingHeapProfileNode): Call[] =>
  children.map((node) => ({ frame: node.callFrame, value: node.selfSize, callees: heapCalls(node) }));

export const recordCpu = (wait: () => Promise<void>): Promise<Buffer> =>
  record('cpu', 'nanoseconds', async (session) => {
    await session.post('Profiler.enable');
    await session.post('Profiler.setSamplingInterval', { interval: CPU_INTERVAL_MICROSECONDS });
    await session.post('Profiler.start');
    await wait();
    return cpuCalls((await session.post('Profiler.stop')).profile);
  });

/** V8 knows where an object came from only if it was sampling then, so older objects do not show. */
export const recordHeap = (wait: () => Promise<void>): Promise<Buffer> =>
  record('inuse_space', 'bytes', async (session) => {
    await session.post('HeapProfiler.startSampling', { samplingInterval: HEAP_INTERVAL_BYTES });
    await wait();
    return heapCalls((await session.post('HeapProfiler.stopSampling')).profile.head);
  });
