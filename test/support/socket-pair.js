import { Duplex } from 'node:stream';

/** The two ends of a connection in memory, with back-pressure. It needs no timer, so those may be faked. */
export function socketPair() {
  const blocked = [];
  const ends = [0, 1].map(
    (side) =>
      new Duplex({
        read: () => blocked[1 - side]?.(),
        write(chunk, _, done) {
          blocked[side] = () => {
            blocked[side] = undefined;
            done();
          };
          const release = blocked[side];
          queueMicrotask(() => ends[1 - side].push(chunk) && blocked[side] === release && release());
        },
        final(done) {
          queueMicrotask(() => ends[1 - side].push(null));
          done();
        },
        destroy(error, done) {
          if (!this.writableFinished || !this.readableEnded) ends[1 - side].destroy();
          done(error);
        },
      }),
  );
  return ends;
}

export function lifetime(idleTimeout = 0) {
  const controller = new AbortController();
  return { idleTimeout, signal: controller.signal, end: () => controller.abort() };
}

/** Lets whatever is under way in memory come to rest. */
export async function settle() {
  for (let turn = 0; turn < 10; turn++) await new Promise(setImmediate);
}

export const TIMERS = { toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] };
