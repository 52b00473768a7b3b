// What Pods and the templates of every workload share.
export { validatePodAnnotations } from './annotations.js';
export { defaultPodSpec } from './defaults.js';
export { validatePodSpec, validatePodTemplate } from './validation.js';
export { podSpecWarnings } from './warnings.js';
