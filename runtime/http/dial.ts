import type { Duplex } from 'node:stream';

/** Opens a connection, as `net.connect` does. The server adds TLS. */
export type Dial = (address: { readonly host: string; readonly port: number }) => Duplex;
