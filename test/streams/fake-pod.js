// A pod runtime with a few programs, none of which is a process.
import { on } from 'node:events';
import { PassThrough } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';

function newPrograms() {
  const archives = new Map();
  return {
    async shout({ stdin, stdout, stderr }, code) {
      const input = await text(stdin);
      stdout.write(input.toUpperCase());
      stderr.write(`read ${input.length}\n`);
      return Number(code);
    },
    async sizes({ tty, resizes, stdout }) {
      for await (const { width, height } of resizes) {
        stdout.write(`${tty ? 'tty' : 'pipe'} ${width}x${height};`);
        if (width > 80) return;
      }
    },
    // What `kubectl cp` runs. Nothing is a folder, and an archive is kept under the name of its first file.
    test: () => 1,
    async tar({ stdin, stdout }, flags, _file, name) {
      if (flags === 'cf') return void stdout.write(archives.get(name));
      const archive = await buffer(stdin);
      archives.set(archive.toString('utf8', 0, archive.indexOf(0)), archive);
    },
  };
}

/** A followed log has each `line` that `events` emits, up to an `end`. A port says its number, and echoes. */
export function fakePod(events) {
  const programs = newPrograms();
  return {
    async *log({ metadata }, { options, signal }) {
      const lines = options.follow ? on(events, 'line', { signal, close: ['end'] }) : [];
      yield `${metadata.name}/${options.container} started\n`;
      for await (const [line] of lines) yield line;
    },
    async exec(_pod, { options, accept }) {
      const [program, ...args] = options.command;
      return programs[program](await accept(), ...args);
    },
    async attach(_pod, { options, accept }) {
      const { stdin, stdout } = await accept();
      stdout.write(`${options.container} heard ${await text(stdin)}`);
    },
    portForward: () => (port) => {
      const echo = new PassThrough();
      echo.write(`${port}:`);
      return echo;
    },
  };
}
