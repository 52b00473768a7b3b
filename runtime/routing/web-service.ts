import { setMaxListeners } from 'node:events';
import { cached } from '../values/lazy.js';
import type { Route, RouteBuilder } from './route.js';

/** The routes of one resource in one version. */
export class WebService {
  readonly #byPath = new Map<string, Route[]>();
  readonly #routes: Route[] = [];
  readonly #retirement = new AbortController();
  #deprecationWarning: string | undefined;

  constructor() {
    setMaxListeners(0, this.retired);
  }

  /** Aborted once the resource is no longer served by these routes. */
  get retired(): AbortSignal {
    return this.#retirement.signal;
  }

  retire(): void {
    this.#retirement.abort();
  }

  route(builder: RouteBuilder): void {
    const route = builder.build();
    const siblings = cached(this.#byPath, route.path, (): Route[] => []);
    if (siblings.some(({ method }) => method === route.method)) {
      throw new Error(`the route ${route.method} ${route.path} is defined twice`);
    }
    siblings.push(route);
    this.#routes.push(route);
  }

  /** Every answer of this service will carry the warning. */
  deprecate(warning: string): void {
    this.#deprecationWarning = warning;
  }

  get deprecationWarning(): string | undefined {
    return this.#deprecationWarning;
  }

  get routes(): readonly Route[] {
    return this.#routes;
  }

  /** The routes of one path, whatever their methods. */
  at(template: string): readonly Route[] {
    return this.#byPath.get(template) ?? [];
  }
}
