// The flags of `serve` that the built-in kinds' hooks read.
export {};

declare module '../../runtime/registry/rest.js' {
  interface Settings {
    readonly allowPrivileged: boolean;
  }
}
