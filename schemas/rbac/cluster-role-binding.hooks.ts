export { cells, defaults, validate, validateUpdate } from './bindings.js';
