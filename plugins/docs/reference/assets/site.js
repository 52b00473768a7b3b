// Search, links into collapsed parts, and the buttons. Every page can be read without this script.
'use strict';

const siteTop = new URL('..', document.currentScript.src);
const MAX_RESULTS = 30;

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function revealTarget() {
  const target = document.getElementById(location.hash.slice(1));
  for (let node = target; node; node = node.parentElement) if (node.matches('details')) node.open = true;
  target?.scrollIntoView();
}

async function loadEntries() {
  await new Promise((onload, onerror) =>
    document.head.append(element('script', { src: new URL('search-index.js', siteTop), onload, onerror })),
  );
  return window.searchIndex.flatMap(({ kind, apiVersion, names, page, gist, fields }) => [
    { kind, detail: apiVersion, gist, href: page, depth: 0, names: [kind, ...names] },
    ...fields.map(([path, about]) => {
      const steps = path.split('.');
      return {
        kind,
        detail: path,
        gist: about,
        href: `${page}#.${path}`,
        depth: steps.length,
        names: steps.slice(-1),
      };
    }),
  ]);
}

/** Lower is better: a whole name, the start of one, a part of one, the path, and last the description. */
function rankOf({ kind, detail, gist, names }, word) {
  const own = names.map((name) => name.toLowerCase());
  if (own.includes(word)) return 0;
  if (own.some((name) => name.startsWith(word))) return 1;
  if (own.some((name) => name.includes(word))) return 2;
  const path = `${kind}.${detail}`.toLowerCase();
  if (path.includes(word)) return path.endsWith(word) ? 2 : 3;
  return gist.toLowerCase().includes(word) ? 6 : Infinity;
}

function search(entries, query) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  return entries
    .map((entry) => ({ entry, rank: words.reduce((sum, word) => sum + rankOf(entry, word), 0) }))
    .filter(({ rank }) => rank < Infinity)
    .sort((a, b) => a.rank - b.rank || a.entry.depth - b.entry.depth)
    .map(({ entry }) => entry);
}

function resultOf({ kind, detail, gist, href }, index) {
  return element(
    'a',
    { id: `result-${index}`, role: 'option', tabIndex: -1, href: new URL(href, siteTop) },
    element('strong', {}, kind),
    element('code', {}, detail),
    element('small', {}, gist),
  );
}

function setUpSearch(box) {
  const [input, panel, list, status] = ['input', '.found', '#results', '[role=status]'].map((selector) =>
    box.querySelector(selector),
  );
  let loading;
  let selected = 0;

  function show(isShown) {
    panel.hidden = !isShown;
    input.ariaExpanded = String(isShown);
  }

  function select(index) {
    const options = [...list.children];
    selected = (index + options.length) % options.length;
    options.forEach((option, at) => (option.ariaSelected = String(at === selected)));
    input.setAttribute('aria-activedescendant', options[selected]?.id ?? '');
    options[selected]?.scrollIntoView({ block: 'nearest' });
  }

  async function update() {
    const entries = await (loading ??= loadEntries().catch(() => undefined));
    const found = search(entries ?? [], input.value);
    list.replaceChildren(...found.slice(0, MAX_RESULTS).map(resultOf));
    status.textContent = entries
      ? `${found.length || 'Nothing'} found`
      : 'Search did not load. Reload the page.';
    show(input.value.trim() !== '' && document.activeElement === input);
    select(0);
  }

  const keys = new Map([
    ['ArrowDown', () => select(selected + 1)],
    ['ArrowUp', () => select(selected - 1)],
    ['Enter', () => list.children[selected]?.click()],
    ['Escape', () => show(false)],
  ]);
  input.addEventListener('input', update);
  input.addEventListener('focus', update);
  input.addEventListener('blur', () => show(false));
  input.addEventListener('keydown', (event) => {
    if (panel.hidden || event.isComposing || !keys.has(event.key)) return;
    event.preventDefault();
    keys.get(event.key)();
  });
  // The input keeps the focus, or the results would go before a click reached them.
  panel.addEventListener('mousedown', (event) => event.preventDefault());
  list.addEventListener('click', () => input.blur());
  document.addEventListener('keydown', (event) => {
    const isTyping = event.target.matches('input, textarea, select');
    if (event.ctrlKey || event.metaKey ? event.key !== 'k' : event.key !== '/' || isTyping) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
  box.hidden = false;
}

for (const button of document.querySelectorAll('[data-expand]')) {
  button.parentElement.hidden = false;
  button.addEventListener('click', () => {
    for (const branch of document.querySelectorAll('#fields .branch'))
      branch.open = button.dataset.expand === 'true';
  });
}

for (const button of document.querySelectorAll('[data-copy]')) {
  button.hidden = !navigator.clipboard;
  button.addEventListener('click', async () => {
    await navigator.clipboard.writeText(button.closest('figure').querySelector('pre').textContent);
    button.textContent = 'Copied';
    setTimeout(() => (button.textContent = 'Copy'), 1500);
  });
}

setUpSearch(document.querySelector('.search'));
addEventListener('hashchange', revealTarget);
revealTarget();
