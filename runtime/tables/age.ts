type Unit = readonly [seconds: number, symbol: string];

const SECOND: Unit = [1, 's'];
const MINUTE: Unit = [60, 'm'];
const HOUR: Unit = [60 * 60, 'h'];
const DAY: Unit = [24 * 60 * 60, 'd'];
const YEAR: Unit = [365 * 24 * 60 * 60, 'y'];

/** The first row whose limit, in its major unit, an age is below says how to show it. */
const SCALES: readonly { below: number; major: Unit; minor?: Unit }[] = [
  { below: 120, major: SECOND },
  { below: 10, major: MINUTE, minor: SECOND },
  { below: 180, major: MINUTE },
  { below: 8, major: HOUR, minor: MINUTE },
  { below: 48, major: HOUR },
  { below: 8, major: DAY, minor: HOUR },
  { below: 730, major: DAY },
  { below: 8, major: YEAR, minor: DAY },
  { below: Infinity, major: YEAR },
];

/** An age as kubectl shows it: `90s`, `5m30s`, `3d4h`. Less than two seconds ahead counts as now. */
export function formatAge(milliseconds: number): string {
  const seconds = Math.max(0, Math.floor(milliseconds / 1000));
  const scale = SCALES.find(({ below, major: [size] }) => seconds < below * size);
  if (!scale || milliseconds <= -2000) return '<invalid>';
  const { major, minor } = scale;
  const rest = seconds % major[0];
  return count(seconds, major) + (minor && rest >= minor[0] ? count(rest, minor) : '');
}

function count(seconds: number, [size, symbol]: Unit): string {
  return `${Math.floor(seconds / size)}${symbol}`;
}
