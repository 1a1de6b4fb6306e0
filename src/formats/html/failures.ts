import type { Sink } from '../../io/output.js';
import type { Assert, Result } from '../../journal/model.js';
import { isGood, placeOf, problemOf } from '../../journal/verdict.js';
import { escapeText } from '../markup.js';
import { badge, type TestOutline } from './parts.js';

// More would bury the rest of the page. The phases' logs have them all.
const mostCards = 100;

interface Card {
  readonly result: Result;
  readonly anchor: string;
  readonly where: string;
  readonly what: Pick<Assert, 'message' | 'command' | 'file' | 'line' | 'output'>;
}

function cardsOf({ journal, id, name, phases }: TestOutline): Card[] {
  const problem = problemOf(journal);
  const cards = phases.flatMap(({ phase, id: anchor, fullTitle: where }): Card[] => {
    const { result } = phase;
    if (isGood(result)) return [];
    if (phase.score === 0 && !phase.unfinished)
      return [{ result, anchor, where, what: { message: phase.reason ?? `The phase ended as ${result}` } }];
    return phase.entries.flatMap((what) =>
      what.kind === 'assert' && !what.passed ? [{ result, anchor, where, what }] : [],
    );
  });
  return problem
    ? [
        { result: 'ERROR', anchor: id, where: name, what: { message: problem.message, output: problem.detail } },
        ...cards,
      ]
    : cards;
}

export function writeFailures(tests: readonly TestOutline[], out: Sink): void {
  const all = tests.map(cardsOf);
  const total = all.reduce((sum, cards) => sum + cards.length, 0);
  if (total === 0) return;
  // One test with thousands of failures must not crowd out the others.
  const share = Math.max(3, Math.floor(mostCards / all.filter((cards) => cards.length > 0).length));
  const shown = all.flatMap((cards) => (total > mostCards ? cards.slice(0, share) : cards)).slice(0, mostCards);
  out(`<section id="failures">\n<h2>Failures <small>${total.toLocaleString('en')}</small></h2>\n`);
  for (const { result, anchor, where, what } of shown) {
    const place = placeOf(what);
    const facts = [
      place && `<dt>Source</dt><dd><code>${escapeText(place)}</code></dd>`,
      what.command && `<dt>Command</dt><dd><code>${escapeText(what.command)}</code></dd>`,
    ];
    out(`<article class="card ${result}">
<h3>${escapeText(what.message)}</h3>
<p>${badge(result)} <a href="#${anchor}">${escapeText(where)}</a></p>
${facts.some(Boolean) ? `<dl>${facts.filter(Boolean).join('')}</dl>` : ''}${what.output ? `<pre>\n${escapeText(what.output)}</pre>` : ''}</article>\n`);
  }
  if (total > shown.length)
    out(`<p class="note">${(total - shown.length).toLocaleString('en')} more are in the logs below.</p>\n`);
  out('</section>\n');
}
