// One self-contained page. Jenkins blocks its script and even its style sheet, so the markup alone must read well:
// headings, tables, <details>, <pre>, and SVG with its colours in attributes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatDuration } from '../../io/durations.js';
import type { Sink } from '../../io/output.js';
import { plural } from '../../io/text.js';
import type { Journal, Result } from '../../journal/model.js';
import { formatTime } from '../../journal/time.js';
import { countAsserts, durationOf, factOf, overallVerdict } from '../../journal/verdict.js';
import { packageRoot } from '../../paths.js';
import { countResults } from '../digest.js';
import { escapeText } from '../markup.js';
import type { WriteOptions } from '../options.js';
import { writeFailures } from './failures.js';
import { writeLeftovers } from './leftovers.js';
import { badge, outline, type TestOutline } from './parts.js';
import { writeFiles, writeMetrics, writeTimeline } from './tables.js';
import { writeTests } from './tests.js';

const asset = (name: string): string => readFileSync(join(packageRoot, 'dist/browser', name), 'utf8');

export function writeHtml(journals: readonly Journal[], out: Sink, options: WriteOptions = {}): void {
  const tests = outline(journals);
  const verdict = overallVerdict(journals);
  const title = escapeText(tests.length === 1 && tests[0] ? tests[0].name : plural(tests.length, 'test'));
  out(`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${verdict}: ${title}</title>
<link rel="icon" href="data:,">
<style>${asset('report.css')}</style>
</head>
<body>
`);
  writeHeader(tests, verdict, title, out);
  out('<main>\n');
  writeFailures(tests, out);
  writeLeftovers(tests, out);
  writeTests(tests, out);
  writeTimeline(tests, out);
  writeMetrics(tests, out);
  writeFiles(tests, options.directory ?? '.', out);
  out(`</main>\n<footer>Made by Burette</footer>\n<script>${asset('report.js')}</script>\n</body>\n</html>\n`);
}

function writeHeader(tests: readonly TestOutline[], verdict: Result, title: string, out: Sink): void {
  const journals = tests.map(({ journal }) => journal);
  const phases = tests.flatMap((test) => test.phases.map(({ phase }) => phase.result));
  const asserts = { passed: 0, failed: 0 };
  for (const { entries } of journals) countAsserts(entries, asserts);
  const earliest = journals
    .filter(({ start }) => start !== undefined)
    .sort((a, b) => (a.start ?? 0) - (b.start ?? 0))[0];
  const shared = (fact: string): string | undefined => {
    const values = new Set(journals.flatMap((journal) => factOf(journal, fact) ?? []));
    return values.size === 1 ? [...values][0] : undefined;
  };
  const about = [
    earliest && formatTime(earliest.start, earliest.zone),
    shared('hostname'),
    shared('release'),
    shared('arch'),
  ].filter(Boolean);
  const figure = (label: string, value: string | number, note: string): string =>
    `<li><span>${label}</span> <b>${value.toLocaleString('en')}</b> <small>${note.replace(/(\d) /g, '$1&nbsp;')}</small></li>\n`;

  out(`<header class="${verdict}">
<button id="theme" type="button" hidden>Theme</button>
<h1>${badge(verdict)} <span>${title.replaceAll('/', '/<wbr>')}</span></h1>
<p>${escapeText(about.join(' · '))}</p>
<ul class="figures">
${tests.length > 1 ? figure('Tests', tests.length, countResults(tests.map((test) => test.verdict))) : ''}${figure('Phases', phases.length, countResults(phases))}${figure(
    'Asserts',
    asserts.passed + asserts.failed,
    `${asserts.failed.toLocaleString('en')} failed, ${asserts.passed.toLocaleString('en')} passed`,
  )}${figure('Duration', formatDuration(journals.reduce((sum, journal) => sum + durationOf(journal), 0)), tests.length > 1 ? 'all tests added up' : 'start to end')}</ul>
</header>
`);
}
