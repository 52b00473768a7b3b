// `size.js` loads this into a server, to ask for the bytes of heap that survive a collection.
process.on('message', () => {
  globalThis.gc();
  process.send(process.memoryUsage().heapUsed);
});
