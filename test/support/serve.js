import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { connectClient } from './client.js';
import { cli, launch } from './commands.js';

/**
 * Runs `kindsmith serve` in a folder, on a free port, and resolves once it is ready.
 * The caller ends it with `stop(signal)`, which gives `{ code, signal, stdout, stderr }`.
 */
export async function serve(cwd, { args = [], dataDir, program = cli } = {}) {
  const flags = ['--secure-port', '0', ...(dataDir ? ['--data-dir', dataDir] : []), ...args];
  const server = launch(process.execPath, [program, 'serve', ...flags], { cwd });
  await server.printed('kubectl ');
  const kubeconfigPath = resolve(cwd, dataDir ?? '.kindsmith/data', 'kubeconfig');
  const kubeconfig = readFileSync(kubeconfigPath, 'utf8');
  const client = connectClient(kubeconfig);
  const stop = (signal) => server.stop(signal).finally(client.close);
  return { pid: server.child.pid, output: server.output, kubeconfigPath, kubeconfig, client, stop };
}

/** A served process that ends with the current test, if not before. */
export async function testServe(cwd, options) {
  const server = await serve(cwd, options);
  onTestFinished(() => server.stop('SIGKILL'));
  return server;
}
