// The controller as a program of its own, for the server that KUBECONFIG names.
import { connect } from 'kindsmith/client';
import { startController } from './controller.js';

const stopping = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stopping.abort());

await startController(await connect(), stopping.signal);
console.log('Watching flags and segments.');
