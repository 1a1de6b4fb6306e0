import type { Sink } from '../../io/output.js';
import { plural } from '../../io/text.js';
import { describeLeftovers, listLeftovers } from '../leftovers.js';
import { escapeText } from '../markup.js';
import type { TestOutline } from './parts.js';

export function writeLeftovers(tests: readonly TestOutline[], out: Sink): void {
  const cards = tests.flatMap(({ journal: { leftovers }, id, name }) => {
    if (!leftovers) return [];
    const title = `<a href="#${id}">${escapeText(name)}</a> <small>${describeLeftovers(leftovers)}</small>`;
    return `<article class="card WARN">\n<h3>${title}</h3>\n<pre>\n${escapeText(listLeftovers(leftovers).join('\n'))}</pre></article>\n`;
  });
  if (cards.length === 0) return;
  out(`<section id="leftovers">\n<h2>Leftovers <small>of ${plural(cards.length, 'test')}</small></h2>\n`);
  cards.forEach((card) => out(card));
  out('</section>\n');
}
