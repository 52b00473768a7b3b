import type { Serve } from '../http/exchange.js';
import type { GroupVersionKind } from '../meta/types.js';
import type { NamedSchema } from '../openapi/named-schema.js';
import type { Endpoint } from '../registry/rest.js';
import type { Parameter } from './parameters.js';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'HEAD' | 'OPTIONS';

/** What a route does, in the words of `x-kubernetes-action`. */
export type Action =
  | 'get'
  | 'list'
  | 'watch'
  | 'watchlist'
  | 'post'
  | 'put'
  | 'patch'
  | 'delete'
  | 'deletecollection'
  | 'connect';

export interface Handler {
  readonly endpoint: Endpoint;
  /** @internal */
  readonly serve: Serve;
}

/** All that OpenAPI says of a route. */
export interface RouteDescription {
  readonly method: Method;
  /** Below the group version, with `{namespace}` and `{name}` where they go. */
  readonly path: string;
  readonly action: Action;
  readonly kind: GroupVersionKind;
  readonly operation: string;
  readonly doc: string;
  readonly parameters: readonly Parameter[];
  readonly consumes: readonly string[];
  readonly produces: readonly string[];
  readonly reads?: NamedSchema;
  /** An answer without a schema is a stream. */
  readonly returns: readonly (readonly [status: number, schema?: NamedSchema])[];
}

export interface Route extends RouteDescription {
  readonly handler: Handler;
}

type Draft = Omit<Route, 'kind' | 'action' | 'handler'> & Partial<Pick<Route, 'action' | 'handler'>>;

/** Puts a route together. Each step returns a new builder. */
export class RouteBuilder {
  readonly #draft: Draft;

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  #with(changes: Partial<Draft>): RouteBuilder {
    return new RouteBuilder({ ...this.#draft, ...changes });
  }

  to(handler: Handler): RouteBuilder {
    return this.#with({ handler });
  }

  action(action: Action): RouteBuilder {
    return this.#with({ action });
  }

  operation(operation: string): RouteBuilder {
    return this.#with({ operation });
  }

  doc(doc: string): RouteBuilder {
    return this.#with({ doc });
  }

  param(...parameters: Parameter[]): RouteBuilder {
    return this.#with({ parameters: [...this.#draft.parameters, ...parameters] });
  }

  consumes(...consumes: string[]): RouteBuilder {
    return this.#with({ consumes });
  }

  produces(...produces: string[]): RouteBuilder {
    return this.#with({ produces });
  }

  reads(reads: NamedSchema): RouteBuilder {
    return this.#with({ reads });
  }

  returns(status: number, schema?: NamedSchema): RouteBuilder {
    return this.#with({ returns: [...this.#draft.returns, [status, schema]] });
  }

  build(): Route {
    const { handler, action, method, path } = this.#draft;
    if (!handler || !action) throw new Error(`the route ${method} ${path} needs a handler and an action`);
    return {
      ...this.#draft,
      handler,
      action,
      kind: handler.endpoint.documentedKind ?? handler.endpoint.kind,
    };
  }
}

const start = (method: Method) => (path: string) =>
  new RouteBuilder({
    method,
    path,
    operation: '',
    doc: '',
    parameters: [],
    consumes: [],
    produces: [],
    returns: [],
  });

export const GET = start('GET');
export const POST = start('POST');
export const PUT = start('PUT');
export const PATCH = start('PATCH');
export const DELETE = start('DELETE');
export const HEAD = start('HEAD');
export const OPTIONS = start('OPTIONS');
