// Plays conformance suites against a throwaway server that has their kinds. It takes the runner's arguments.
import { serveSuites } from '../test/support/conformance.js';

const args = process.argv.slice(2);
const server = await serveSuites(args);
const { code, stdout, stderr } = await server.play(args).finally(server.stop);
process.stderr.write(server.output.stderr + stderr);
process.stdout.write(stdout);
process.exitCode = code;
