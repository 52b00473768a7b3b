// The causes of a 422 that a hook may give.
export {
  duplicate,
  forbidden,
  invalid,
  notFound,
  notSupported,
  required,
  tooLong,
  tooMany,
} from '../errors/field.js';
