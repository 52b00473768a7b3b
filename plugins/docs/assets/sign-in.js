// Shown at /docs/sign-in, and in place of any page of the site until the browser has signed in.
const isOwnAddress = location.pathname === '/docs/sign-in';
const say = (text) => (document.querySelector('[role=alert]').textContent = text);

/** A reload would count as coming from another site again, and an address with a fragment loads only if it differs. */
function enter() {
  const next = new URL(isOwnAddress ? '/docs/' : location.href, location.href);
  if (next.hash) next.searchParams.set('at', Date.now());
  location.replace(next);
}

async function signIn(credential) {
  const headers = { authorization: `Bearer ${credential}` };
  const response = await fetch('/docs/sign-in', { method: 'POST', headers });
  if (response.ok) localStorage.setItem('session', await response.text());
  return response.ok;
}

async function isSignedIn() {
  return localStorage.getItem('session') !== null && (await fetch('/docs/assets/icon.svg')).ok;
}

async function arrive() {
  const link = isOwnAddress ? location.hash.slice(1) : '';
  if (link) history.replaceState(null, '', location.pathname);
  if (link && (await signIn(link))) return enter();
  // A browser holds its cookie back when it follows a link from another site, but not from this page.
  if ((link || !isOwnAddress) && (await isSignedIn())) return enter();
  if (link) say('This link has been used, or has expired. Paste the token instead.');
}

document.querySelector('form').addEventListener('submit', async (event) => {
  event.preventDefault();
  try {
    if (await signIn(document.querySelector('#token').value.trim())) enter();
    else say("That is not the administrator's token.");
  } catch {
    say('The token could not be sent. Is the server running?');
  }
});
addEventListener('hashchange', arrive);
await arrive();
