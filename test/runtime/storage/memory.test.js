import { openMemoryStorage } from '../../../runtime/storage/memory.js';
import { describeStorageContract } from './contract.js';

describeStorageContract(openMemoryStorage);
