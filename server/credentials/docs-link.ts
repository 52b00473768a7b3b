import { SIGN_IN_PATH } from '../../plugins/docs/docs.js';
import { issuePass } from '../../plugins/docs/passes.js';

/** A link that signs one browser in to a server's reference site. It works once, and does not hold the token. */
export function signInLink(url: string, token: string): string {
  return `${new URL(SIGN_IN_PATH, url).href}#${issuePass(token, 'link', Date.now())}`;
}
