import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { repository } from './project.js';

/** The built command line; `npm test` builds it first. */
export const cli = join(repository, 'dist/cli/main.js');

/** What `serve` and `dev` always log, as text or as JSON. */
const START_ENTRY = /^(\S+ info starting version=|\{.*"starting".*"flags":).*\n/m;

/**
 * Starts a program. `output` grows as it prints; `exited` gives `{ code, signal, stdout, stderr }`.
 * A server's entry at the start is left out of `stderr`, so that a quiet server has none, and is in `startEntries`.
 */
export function launch(program, args, { cwd, env, input, detached } = {}) {
  const child = spawn(program, args, {
    cwd,
    detached,
    env: { ...process.env, ...env },
    stdio: [input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
  });
  child.stdin?.end(input);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  const startEntries = [];
  child.stderr.on('data', () => {
    output.stderr = output.stderr.replace(START_ENTRY, (entry) => (startEntries.push(entry), ''));
  });
  const exited = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }));

  /** Resolves once standard output holds `text`, and rejects if the program ends first. */
  const printed = (text) =>
    new Promise((resolve, reject) => {
      const check = () => output.stdout.includes(text) && resolve();
      child.stdout.on('data', check);
      check();
      exited.then(({ code, stderr }) => reject(new Error(`Exited with ${code}:\n${stderr}`)), reject);
    });

  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return exited;
  };
  return { child, output, startEntries, exited, printed, stop };
}

export const run = (program, args, options) => launch(program, args, options).exited;

/** Runs a program that must succeed, and gives what it printed. */
export async function succeed(program, args, options) {
  const { code, stdout, stderr } = await run(program, args, options);
  if (code !== 0) throw new Error(`${program} ${args.join(' ')} exited with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

/** Runs `kindsmith ARGS` in a folder, to its end. */
export const kindsmith = (cwd, ...args) => run(process.execPath, [cli, ...args], { cwd });
