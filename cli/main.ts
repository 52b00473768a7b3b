#!/usr/bin/env node
import { errorCode, errorReason } from '../runtime/errors/system-error.js';
import { describeFault } from './faults.js';
import { createProgram } from './program.js';

const program = createProgram();

// A reader that has gone, as in `kindsmith generate | head -1`, does not stop the work.
// Nor does a log that cannot be written, as on a full disk.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    const isLog = stream === process.stderr || program.args[0] === 'serve';
    if (isLog || errorCode(error) === 'EPIPE') return;
    console.error(`error: cannot write the output: ${errorReason(error)}`);
    process.exit(program.args[0] === 'check' ? 2 : 1);
  });
}

try {
  // In a folder that was deleted this throws, ahead of a package that would as it loads.
  process.cwd();
  await program.parseAsync();
} catch (error) {
  const fault = describeFault(error);
  if (!fault) throw error;
  console.error(fault);
  process.exitCode ||= 1;
}
