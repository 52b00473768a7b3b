/** FNV-1a. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}

function scramble(value: number): number {
  const half = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const whole = Math.imul(half ^ (half >>> 13), 0xc2b2ae35);
  return (whole ^ (whole >>> 16)) >>> 0;
}

/** The distinct queues that a flow may use. They are always the same, and seldom all shared with another flow. */
export function dealHand(flow: string, queues: number, handSize: number): number[] {
  const hand: number[] = [];
  for (let seed = hashOf(flow); hand.length < Math.min(handSize, queues); seed = (seed + 0x9e3779b9) | 0) {
    const index = scramble(seed) % queues;
    if (!hand.includes(index)) hand.push(index);
  }
  return hand;
}
