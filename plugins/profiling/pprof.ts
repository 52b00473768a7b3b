// pprof's format: a gzipped protobuf.
import type { Runtime } from 'node:inspector';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Profile, StringTable, type FunctionInput, type LocationInput, type SampleInput } from 'pprof-format';
import { cached } from '../../runtime/values/lazy.js';

/** A node of a call tree, with what was measured in that very call. */
export interface Call {
  readonly frame: Runtime.CallFrame;
  readonly value: number;
  readonly callees: readonly Call[];
}

interface Recording {
  /** What the values are, such as `cpu` in `nanoseconds`. */
  readonly type: string;
  readonly unit: string;
  readonly calls: readonly Call[];
  /** In milliseconds, as is `duration`. */
  readonly start: number;
  readonly duration: number;
}

export function encodePprof({ type, unit, calls, start, duration }: Recording): Promise<Buffer> {
  const strings = new StringTable();
  const functions: FunctionInput[] = [];
  const location: LocationInput[] = [];
  const sample: SampleInput[] = [];
  const ids = new Map<string, number>();

  /** A function has one location, which shares its id. */
  const idOf = ({ functionName, url, lineNumber, columnNumber }: Runtime.CallFrame) =>
    cached(ids, `${functionName} ${url} ${lineNumber} ${columnNumber}`, () => {
      const [id, line] = [functions.length + 1, lineNumber + 1];
      // pprof drops whatever is in parentheses, which is all of a name such as `(garbage collector)`.
      const name = functionName.replace(/^\((.*)\)$/, '$1') || `anonymous ${url.split('/').at(-1)}:${line}`;
      const filename = strings.dedup(url.replace(/^file:\/\//, ''));
      functions.push({ id, name: strings.dedup(name), filename, startLine: line });
      location.push({ id, line: [{ functionId: id, line }] });
      return id;
    });

  function visit({ frame, value, callees }: Call, callers: number[]): void {
    const locationId = [idOf(frame), ...callers];
    if (value > 0) sample.push({ locationId, value: [value] });
    for (const callee of callees) visit(callee, locationId);
  }
  for (const call of calls) visit(call, []);

  const valueType = { type: strings.dedup(type), unit: strings.dedup(unit) };
  const profile = new Profile({
    sampleType: [valueType],
    periodType: valueType,
    sample,
    location,
    function: functions,
    stringTable: strings,
    timeNanos: BigInt(start) * 1_000_000n,
    durationNanos: duration * 1e6,
  });
  return promisify(gzip)(profile.encode());
}
