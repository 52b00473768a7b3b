export { roleCells as cells, validateRules as validate } from './roles.js';
