import { markup, type Content } from './html.js';

/** Pages run no inline script or style, and reach no other origin. Swagger UI's icons are `data:` images. */
export const CONTENT_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'none'";

interface Page {
  readonly title: string;
  /** The way from the page up to the top of the site, such as `../../`. */
  readonly top: string;
  readonly live: boolean;
  readonly head?: Content;
  readonly sidebar?: Content;
  readonly main: Content;
}

const SEARCH = markup`
  <div class="search" role="search" hidden>
    <input type="search" placeholder="Search kinds and fields" aria-label="Search kinds and fields"${' '}
      role="combobox" aria-expanded="false" aria-controls="results" aria-autocomplete="list"${' '}
      aria-keyshortcuts="/" autocomplete="off" autocapitalize="off" spellcheck="false">
    <kbd aria-hidden="true">/</kbd>
    <div class="found" hidden>
      <div id="results" role="listbox" aria-label="Results"></div><p role="status"></p>
    </div>
  </div>`;

export function page({ title, top, live, head, sidebar, main }: Page): string {
  return markup`
    <!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta name="referrer" content="no-referrer">
      <title>${title}</title>
      <link rel="icon" href="${top}assets/icon.svg">
      ${head}
      <link rel="stylesheet" href="${top}assets/site.css">
      <link rel="stylesheet" href="${top}assets/kind.css">
      <script defer src="${top}assets/site.js"></script>
    </head>
    <body>
      <a class="skip" href="#content">Skip to the content</a>
      <header class="bar">
        <a class="brand" href="${top}index.html">
          <img src="${top}assets/icon.svg" alt="" width="24" height="24"><span>API reference</span>
        </a>
        ${SEARCH}
        ${live && markup`<a class="button" href="${top}try.html">Try it</a>`}
      </header>
      <div class="frame">
        ${sidebar && markup`<nav class="sidebar" aria-label="Contents">${sidebar}</nav>`}
        <main id="content">${main}</main>
      </div>
    </body>
    </html>`.text;
}
