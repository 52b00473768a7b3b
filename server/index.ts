// `kindsmith`: a server inside a program, and the config file.
export type { PodRuntime } from '../plugins/pod-streams/pod-runtime.js';
export type { AdmissionRequest } from '../runtime/admission.js';
export type { Logger } from '../runtime/logger.js';
export type { Plugin, PluginContext } from '../runtime/plugin.js';
export { createServer, type Server, type ServerOptions } from './create-server.js';
export { type Config, defineConfig } from './project/config.js';
