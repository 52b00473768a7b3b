import { setOwn, type Json, type JsonObject } from '../values/json.js';
import { fail } from './errors.js';
import { printDouble } from './library/conversions.js';
import { printDuration, printTimestamp } from './library/time.js';
import type { Meter } from './meter.js';
import { Duration, List, Mapping, Timestamp, typeNameOf, Uint, type Value } from './values.js';

function mappingToJson(mapping: Mapping, meter: Meter): JsonObject {
  const object: JsonObject = {};
  for (const key of mapping.keys()) {
    if (typeof key !== 'string') fail(`a map with a key of type ${typeNameOf(key)} has no JSON form`);
    meter.scan(key.length);
    setOwn<Json | undefined>(object, key, toJson(mapping.get(key) ?? null, meter));
  }
  return object;
}

/** Bytes become base64. It is metered, since a cheap value may hold one large part many times over. */
export function toJson(value: Value, meter: Meter): Json {
  meter.charge(1);
  if (typeof value === 'string' || value instanceof Uint8Array) {
    meter.scan(value.length);
    return typeof value === 'string' ? value : Buffer.from(value).toString('base64');
  }
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (typeof value === 'number' && !Number.isFinite(value)) fail(`${printDouble(value)} has no JSON form`);
  if (value === null || typeof value !== 'object') return value;
  if (value instanceof List) return value.toArray().map((item) => toJson(item, meter));
  if (value instanceof Mapping) return mappingToJson(value, meter);
  if (value instanceof Uint) return toJson(value.value, meter);
  if (value instanceof Timestamp) return printTimestamp(value);
  if (value instanceof Duration) return printDuration(value);
  return fail(`a value of type ${typeNameOf(value)} has no JSON form`);
}
