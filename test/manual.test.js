import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { repository } from './support/project.js';

const pages = readdirSync(join(repository, 'docs')).filter((name) => name.endsWith('.md'));
const proseOf = (file) => readFileSync(file, 'utf8').replace(/^```.*?^```/gms, '');

function linksOf(file) {
  const links = [...proseOf(file).matchAll(/\]\(([^)\s]+)\)/g)].map(([, link]) => link);
  return links.filter((link) => !/^[a-z]+:/.test(link));
}

/** As GitHub names them: a heading that is repeated gets a number. */
function anchorsOf(file) {
  const slugs = [...proseOf(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/\]\(.*?\)|[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

function resolves(from, link) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(from), path) : from;
  return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
}

test.each(['README.md', ...pages.map((name) => `docs/${name}`)])('every link of %s resolves', (page) => {
  const file = join(repository, page);
  expect(linksOf(file).filter((link) => !resolves(file, link))).toEqual([]);
});

test('the index leads to every page', () => {
  const linked = ['README.md', ...linksOf(join(repository, 'docs/README.md'))];
  expect(pages.filter((name) => !linked.includes(name))).toEqual([]);
});
