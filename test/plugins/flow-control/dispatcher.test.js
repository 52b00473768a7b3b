import { setImmediate as nextTurn } from 'node:timers/promises';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { configure, unstored } from '../../../plugins/flow-control/configuration.js';
import { Dispatcher } from '../../../plugins/flow-control/dispatcher.js';
import { dealHand } from '../../../plugins/flow-control/shuffle-sharding.js';
import { FLOW_CONTROL_DEFAULTS as sorts } from '../../../schemas/flowcontrol/defaults.js';

beforeEach(() => vi.useFakeTimers({ toFake: ['Date', 'performance', 'setTimeout'] }));
afterEach(() => vi.useRealTimers());

/** Each request takes `cost` milliseconds of a clock that nothing else moves. Without a cost, it never ends. */
function simulation(seats = 600) {
  const dispatcher = new Dispatcher();
  configure(dispatcher, seats, unstored(sorts.schemas.defaults), unstored(sorts.levels.defaults));
  onTestFinished(() => dispatcher.levels.clear());
  const started = [];
  function send(user, { count = 1, cost, level = 'global-default' } = {}) {
    for (let sent = 0; sent < count; sent++) {
      const ticket = { level: dispatcher.levels.get(level), schema: level, distinguisher: user };
      ticket.proceed = () => {
        started.push(user);
        if (!cost) return;
        vi.advanceTimersByTime(cost);
        dispatcher.release(ticket);
      };
      if (dispatcher.admit(ticket) === 'started') ticket.proceed();
    }
  }
  async function turns(count) {
    for (let turn = 0; turn < count; turn++) {
      await nextTurn();
      vi.advanceTimersByTime(1);
    }
  }
  return {
    dispatcher,
    started,
    send,
    turns,
    countOf: (user) => started.filter((each) => each === user).length,
  };
}

test('seats follow shares', () => {
  const { levels } = simulation().dispatcher;
  expect(['catch-all', 'global-default', 'workload-low'].map((name) => levels.get(name).seats)).toEqual([
    13, 49, 245,
  ]);
});

test('a request to an idle server starts at once, and a burst only as time allows', async () => {
  const { started, send, turns } = simulation();
  await turns(2);
  send('noisy', { count: 20, cost: 1 });
  expect(started).toHaveLength(1);
  await turns(25);
  expect(started).toHaveLength(20);
});

test.each(['global-default', 'leader-election'])(
  'a quiet user of %s goes ahead of a backlog',
  async (level) => {
    const { started, send, turns } = simulation();
    send('noisy', { count: 200, cost: 1 });
    await turns(20);
    const before = started.length;
    send('quiet', { cost: 1, level });
    expect(started.slice(before)).toEqual(['quiet']);
    await turns(300);
    expect(started).toHaveLength(201);
  },
);

test('flows share time, and not a number of requests', async () => {
  const { send, turns, countOf } = simulation();
  send('heavy', { count: 200, cost: 10 });
  send('light', { count: 200, cost: 1 });
  await turns(132);
  expect(countOf('heavy')).toBeGreaterThan(6);
  expect(countOf('light')).toBeGreaterThan(5 * countOf('heavy'));
});

test('a level that stays short of seats borrows what others may lend', async () => {
  const { started, send, turns } = simulation(245);
  send('slow', { count: 200 });
  await turns(20);
  expect(started).toHaveLength(20);
  vi.advanceTimersByTime(11_000);
  await turns(40);
  expect(started).toHaveLength(20 + 10 + 10 + 20 + 90);
});

test('a stalled request loses its seat after a minute', async () => {
  const { started, send, turns } = simulation(1);
  send('stalled', { level: 'catch-all' });
  await turns(3);
  send('early', { level: 'catch-all' });
  vi.advanceTimersByTime(60_000);
  send('late', { level: 'catch-all' });
  await turns(3);
  expect(started).toEqual(['stalled', 'late']);
});

test('hands are stable, distinct and spread over all queues', () => {
  const hands = Array.from({ length: 500 }, (_, at) => dealHand(`user-${at}`, 128, 6));
  expect(dealHand('user-0', 128, 6)).toEqual(hands[0]);
  expect(hands.every((hand) => new Set(hand).size === 6)).toBe(true);
  expect(new Set(hands.flat()).size).toBe(128);
  expect(new Set(hands.map((hand) => String(hand.sort()))).size).toBe(500);
});
