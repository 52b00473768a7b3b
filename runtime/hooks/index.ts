// `kindsmith/hooks`: what a hooks file may need.
export type { User } from '../access.js';
export type { FieldError } from '../errors/field.js';
export { StatusError } from '../errors/status-error.js';
export type { ObjectMeta, Resource } from '../meta/types.js';
export type { ActionContext } from '../registry/action.js';
export type { Context, DeleteContext, RequestContext, UpdateContext } from '../registry/strategy.js';
export type { Conversion } from '../registry/versions.js';
export type { Fields } from '../registry/selection.js';
export type {
  ByteSource,
  PortConnector,
  ProxyContext,
  ProxyTarget,
  StreamContext,
  Terminal,
  TerminalContext,
  TerminalSize,
} from '../streams/hooks.js';
export * as field from './field.js';
export type { Cells, CellsContext } from '../tables/printer.js';
