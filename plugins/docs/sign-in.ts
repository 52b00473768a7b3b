import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Exchange } from '../../runtime/http/exchange.js';
import { send } from '../../runtime/http/respond.js';

const asset = (name: string) => readFileSync(new URL(`assets/${name}`, import.meta.url), 'utf8');
const hashOf = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

export const PAGE_HEADERS = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

/** The one page that anyone may see. It is the same on every server, and needs no other file. */
export function sendSignInPage(ctx: Exchange): Promise<void> {
  const [script, style] = [asset('sign-in.js'), asset('sign-in.css')];
  const page = asset('sign-in.html')
    .replace('</head>', () => `<style>${style}</style></head>`)
    .replace('</body>', () => `<script type="module">${script}</script></body>`);
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; img-src data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`;
  return send(ctx, 200, 'text/html; charset=utf-8', Buffer.from(page), {
    ...PAGE_HEADERS,
    'cache-control': 'no-store',
    'content-security-policy': policy,
  });
}
