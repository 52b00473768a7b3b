// Reads the errors and warnings in a log of klog's, in a form that is the same from run to run.

const ENTRY = /^([IWEF])\d{4} \S+ +\d+ (\S+):\d+\] (.*)$/s;

/** The letters of generated names and of hashes in names. */
const RANDOM = '[bcdfghjklmnpqrstvwxz2456789]';

const VARYING = [
  [/[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/g, 'UID'],
  [/\d{4}-\d\d-\d\d[T ][\d:.]+Z?/g, 'TIME'],
  [/\S*\/volume-plugins/g, 'FOLDER'],
  [/&garbagecollector\.node\{.*?Kind:\\"(\w+).*\}: /g, '$1: '],
  [/127\.0\.0\.1:\d+/g, 'SERVER'],
  [new RegExp(`(-${RANDOM}{5,10})+\\b`, 'g'), '-ID'],
  [/\bnode-[ab]\b/g, 'NODE'],
  [/\b(db-|[vV]ersion:? )\d+/g, '$1N'],
];

/** Races that the programs can lose on any server, so that one run of the reference need not show them. */
const RACES = [
  // A write from a cache that is a moment behind. The controller tries again.
  /Operation cannot be fulfilled on [\w.]+ \S+ the object has been modified; please apply your changes/,
  // A controller sees by itself that its cache lacks its last write, and waits.
  /read version: N is not as new as written version: N/,
  // A controller replaces a pod of the namespace that is being deleted, before its own object goes.
  /unable to create new content in namespace shop because it is being terminated/,
  /^E stateful_set\.go .*"pvc data-db-N is being deleted"/,
];

/** With kindsmith's housekeeping on, two controllers remove each finalizer, and the slower finds the object gone. */
const DOUBLED_WORK = [
  /^E pvc?_protection_controller\.go .*persistentvolume(claim)?s \S+ not found"/,
  /^E garbagecollector\.go .*error syncing item \w+: [\w.]+ \S+ not found"/,
];

/** More often than this, it is not chance. */
const MOST_LOST_RACES = 20;

const normalize = (text) => VARYING.reduce((result, [from, to]) => result.replace(from, to), text);

/** Each error and warning, and each warning that the server sent, which is logged as information. */
export const complaintsIn = (log) =>
  log.split(/\n(?=[IWEF]\d{4} )/).flatMap((entry) => {
    const [, level, file, message] = ENTRY.exec(entry.trim()) ?? [];
    if (!level) return entry.trim() ? [entry.trim()] : [];
    return level === 'I' && file !== 'warnings.go' ? [] : [`${level} ${file} ${normalize(message)}`];
  });

/** The distinct complaints that are not among those `expected`, each with whether a race explains it. */
export function unexpected(complaints, expected, { housekeeping }) {
  const races = housekeeping ? [...RACES, ...DOUBLED_WORK] : RACES;
  return [...new Set(complaints)]
    .filter((text) => !expected.includes(text))
    .map((text) => {
      const times = complaints.filter((other) => other === text).length;
      return { text, times, isRace: times <= MOST_LOST_RACES && races.some((race) => race.test(text)) };
    });
}
