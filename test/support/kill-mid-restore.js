import { HistoryStorage } from '../../dist/runtime/storage/history-storage.js';

const { create } = HistoryStorage.prototype;
let writes = 0;

HistoryStorage.prototype.create = function (...args) {
  if (++writes === 300) process.kill(process.pid, 'SIGKILL');
  return create.apply(this, args);
};
