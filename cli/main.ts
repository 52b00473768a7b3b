#!/usr/bin/env node
import { UserError } from '../runtime/errors/user-error.js';
import { errorCode } from '../server/system-error.js';
import { createProgram } from './program.js';

const program = createProgram();

// A reader that has gone, as in `kindsmith generate | head -1`, does not stop the work.
// Nor does a log that cannot be written, as on a full disk.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    const isLog = stream === process.stderr || program.args[0] === 'serve';
    if (!isLog && errorCode(error) !== 'EPIPE') throw error;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(error.message.replace(/^/gm, 'error: '));
  process.exitCode ||= 1;
}
