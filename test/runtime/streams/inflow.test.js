import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Inflow } from '../../../runtime/streams/inflow.js';
import { TIMERS } from '../../support/socket-pair.js';

const MiB = 1024 * 1024;
let source;
beforeEach(() => {
  vi.useFakeTimers(TIMERS);
  source = { pause: vi.fn(), resume: vi.fn() };
});
afterEach(() => vi.useRealTimers());

function fill(inbox, mebibytes) {
  for (let count = 0; count < mebibytes; count++) inbox.deliver(Buffer.alloc(MiB));
  return inbox;
}

test('pauses for a channel that holds too much, until it is read', async () => {
  const inbox = fill(new Inflow(source).open(), 4);
  expect(source.pause).not.toHaveBeenCalled();
  fill(inbox, 1).deliver(null);
  expect(source.pause).toHaveBeenCalledOnce();
  expect(Buffer.concat(await inbox.toArray()).length).toBe(5 * MiB);
  expect(source.resume).toHaveBeenCalledOnce();
  expect(vi.getTimerCount()).toBe(0);
});

test('pauses for channels that hold too much together, until one is destroyed', () => {
  const inflow = new Inflow(source);
  const inboxes = Array.from({ length: 11 }, () => fill(inflow.open(), 3));
  expect(inflow.paused).toBe(true);
  inboxes[0].destroy();
  expect(inflow.paused).toBe(false);
});

test('tiny chunks count for more than their bytes, and keep no large buffer alive', () => {
  const inflow = new Inflow(source);
  const inbox = inflow.open();
  const large = Buffer.alloc(65536);
  for (let at = 0; at < 20_000; at++) inbox.deliver(large.subarray(at, at + 1));
  expect(inflow.paused).toBe(true);
  expect(inbox.read(1).buffer).not.toBe(large.buffer);
});

test('reports the channel that stalls others, and no other', () => {
  const inflow = new Inflow(source);
  const [stalled, idle] = [vi.fn(), vi.fn()];
  fill(inflow.open(idle), 1);
  fill(inflow.open(stalled), 5);
  vi.advanceTimersByTime(5000);
  expect([stalled.mock.calls.length, idle.mock.calls.length]).toEqual([1, 0]);
});

test('a reader that is slow has not stalled', () => {
  const inflow = new Inflow(source);
  const stalled = vi.fn();
  inflow.open();
  const inbox = fill(inflow.open(stalled), 12);
  for (let round = 0; round < 3; round++) {
    inbox.read(MiB);
    vi.advanceTimersByTime(5000);
  }
  expect(inflow.paused).toBe(true);
  expect(stalled).not.toHaveBeenCalled();
});

test('the only channel may stall for as long as is allowed', () => {
  const [patient, bounded] = [vi.fn(), vi.fn()];
  fill(new Inflow(source).open(patient), 5);
  fill(new Inflow(source, 30_000).open(bounded), 5);
  vi.advanceTimersByTime(29_000);
  expect(bounded).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1000);
  expect(bounded).toHaveBeenCalledOnce();
  expect(patient).not.toHaveBeenCalled();
});
