/**
 * The link that opens a server's reference site and signs the browser in. The token is in the fragment,
 * which a browser sends to no server, and which the sign-in page takes out of the address at once.
 */
export function signInLink(url: string, token: string): string {
  return `${new URL('/docs/', url).href}#token=${encodeURIComponent(token)}`;
}
