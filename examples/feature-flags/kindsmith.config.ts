import { defineConfig } from 'kindsmith';
import { startController } from './controller/controller.js';
import { changedBy } from './plugins/changed-by.js';

export default defineConfig({
  plugins: [
    changedBy,
    { name: 'flag-controller', postStart: ({ client, signal }) => startController(client, signal) },
  ],
});
