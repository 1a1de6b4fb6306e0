import { groupBy } from '../../io/collections.js';
import type { Sink } from '../../io/output.js';
import type { Assert } from '../../journal/model.js';
import { placeOf } from '../../journal/verdict.js';
import { type Cause, causesOf, describeCount, type Failure, failuresIn } from '../failures.js';
import { evidenceOf, parallelRemark } from '../lines.js';
import { escapeText } from '../markup.js';
import { describeAge } from '../remarks.js';
import { knownLink } from './known.js';
import { badge, type TestOutline } from './parts.js';

// More would bury the rest of the page. The phases' logs have them all.
const mostCards = 100;
const mostListed = 200;

type Link = (failure: Failure) => string;

export function writeFailures(tests: readonly TestOutline[], out: Sink): void {
  const failures = tests.flatMap(({ journal }) => problemFirst(failuresIn(journal)));
  if (failures.length === 0) return;
  const shown = fairShare(causesOf(failures));
  const link = linker(tests);
  out(`<section id="failures">\n<h2>Failures <small>${failures.length.toLocaleString('en')}</small></h2>\n`);
  for (const cause of shown) out(cardOf(cause, link));
  const rest = failures.length - shown.flat().length;
  if (rest > 0) out(`<p class="note">${rest.toLocaleString('en')} more are in the logs below.</p>\n`);
  out('</section>\n');
}

function problemFirst(failures: readonly Failure[]): Failure[] {
  return [...failures.filter(({ placed }) => !placed), ...failures.filter(({ placed }) => placed)];
}

/** One test with thousands of failures must not crowd out the others. */
function fairShare(causes: readonly Cause[]): readonly Cause[] {
  if (causes.length <= mostCards) return causes;
  const byTest = [...groupBy(causes, (cause) => (cause.length > 1 ? cause : cause[0].journal)).values()];
  const share = Math.max(3, Math.floor(mostCards / byTest.length));
  return byTest.flatMap((own) => own.slice(0, share)).slice(0, mostCards);
}

/** Gives the link to a failure's phase or test. */
function linker(tests: readonly TestOutline[]): Link {
  const links = new Map<object, string>();
  for (const { journal, id, name, phases } of tests) {
    links.set(journal, `<a href="#${id}">${escapeText(name)}</a>`);
    for (const each of phases) links.set(each.phase, `<a href="#${each.id}">${escapeText(each.fullTitle)}</a>`);
  }
  return ({ journal, placed }) => links.get(placed?.phase ?? journal) ?? '';
}

function cardOf(cause: Cause, link: Link): string {
  const [first] = cause;
  const { result, assert } = first;
  const where = cause.length > 1 ? `<b>${describeCount(cause)}</b>` : link(first);
  const known = assert.remarks?.known;
  const parts = [
    known ? `<p class="known">Known: ${knownLink(known)}</p>` : '',
    factsOf(assert),
    evidenceBlock(assert),
    outputBlock(assert),
    sourceBlock(assert),
    membersOf(cause, link),
  ];
  return `<article class="card ${result}">
<h3>${escapeText(assert.message)}</h3>
<p class="where">${badge(result)} ${ageOf(assert)}${where}</p>
${parts.join('')}</article>\n`;
}

function ageOf({ remarks }: Assert): string {
  const history = remarks?.history;
  return history ? `<span class="tag ${history.age}">${escapeText(describeAge(history))}</span> ` : '';
}

function factsOf(assert: Assert): string {
  const facts = { Source: placeOf(assert), 'Called from': assert.callers?.join('\n'), Command: assert.command };
  const rows = Object.entries(facts).map(([label, value]) =>
    value ? `<dt>${label}</dt><dd><code>${escapeText(value)}</code></dd>` : '',
  );
  return rows.some(Boolean) ? `<dl>${rows.join('')}</dl>` : '';
}

function evidenceBlock(assert: Assert): string {
  const { sentence, quote } = evidenceOf(assert);
  if (!sentence) return '';
  const isDiff = /^--- .*\n\+\+\+ /.test(quote);
  const lines = isDiff ? quote.split('\n').map(diffLine).join('') : escapeText(quote);
  return `<p>${escapeText(sentence)}</p>${quote && `<pre class="quote">\n${lines}</pre>`}`;
}

/** <ins> and <del> show also where the style sheet is blocked. */
function diffLine(line: string, index: number): string {
  const text = `${escapeText(line)}\n`;
  if (index < 2 || line.startsWith('@@')) return `<i>${text}</i>`;
  if (line.startsWith('+')) return `<ins>${text}</ins>`;
  return line.startsWith('-') ? `<del>${text}</del>` : `<span>${text}</span>`;
}

function outputBlock({ output, parallel }: Assert): string {
  if (!output) return '';
  const remark = parallel ? `<p class="note">Note: ${parallelRemark}.</p>` : '';
  return `${remark}<pre class="output">\n${escapeText(output)}</pre>`;
}

function sourceBlock({ source, line }: Assert): string {
  if (!source) return '';
  const lines = source.text.split('\n');
  const width = String(source.firstLine + lines.length).length;
  const numbered = lines.map((text, index) => {
    const number = source.firstLine + index;
    const tag = number === line ? 'mark' : 'span';
    return `<${tag}><i>${String(number).padStart(width)}</i>  ${escapeText(text)}\n</${tag}>`;
  });
  return `<pre class="source">\n${numbered.join('')}</pre>`;
}

function membersOf(cause: Cause, link: Link): string {
  if (cause.length === 1) return '';
  const items = cause.slice(0, mostListed).map((failure) => {
    const { message } = failure.assert;
    const own = message === cause[0].assert.message ? '' : ` ${escapeText(message)}`;
    return `<li>${link(failure)} <small>${escapeText(placeOf(failure.assert) ?? '')}${own}</small></li>`;
  });
  const rest = cause.length > mostListed ? `<li>and ${cause.length - mostListed} more</li>` : '';
  return `<ul>${items.join('')}${rest}</ul>`;
}
