// Codecs that are loaded on first use. Each `import()` would ask Node's loader anew, which is slow beside a request.
import { lazy } from '../values/lazy.js';

export const yamlCodec = lazy(() => import('./yaml.js'));
export const protobufEnvelope = lazy(() => import('../protobuf/envelope.js'));
export const protobufAnswers = lazy(() => import('../protobuf/answers.js'));
