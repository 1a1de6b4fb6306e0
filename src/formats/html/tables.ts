import { formatDuration } from '../../io/durations.js';
import type { Sink } from '../../io/output.js';
import type { Entry, Journal } from '../../journal/model.js';
import { durationOf } from '../../journal/verdict.js';
import { attachmentPath } from '../attachments.js';
import { escapeAttribute, escapeText } from '../markup.js';
import { fills } from './fills.js';
import type { TestOutline } from './parts.js';

const mostBars = 40;

function writeTable(
  id: string,
  title: string,
  columns: readonly string[],
  rows: readonly (readonly string[])[],
  out: Sink,
  note = '',
): void {
  if (rows.length === 0) return;
  out(`<section id="${id}">\n<h2>${title}${note && ` <small>${note}</small>`}</h2>\n<table>\n`);
  out(`<thead><tr>${columns.map((column) => `<th align="left">${column}</th>`).join('')}</tr></thead>\n<tbody>\n`);
  for (const row of rows) out(`<tr>${row.map((cell) => `<td>${cell}</td>`).join('')}</tr>\n`);
  out('</tbody>\n</table>\n</section>\n');
}

const link = (anchor: string, title: string): string => `<a href="#${anchor}">${escapeText(title)}</a>`;

/** Each bar starts where its phase does within its test, on the scale of the longest test. */
export function writeTimeline(tests: readonly TestOutline[], out: Sink): void {
  const all = tests.flatMap(({ journal, phases }) =>
    phases.map((each) => ({ ...each, offset: (each.phase.start ?? 0) - (journal.start ?? 0) })),
  );
  const longest = new Set(all.toSorted((a, b) => durationOf(b.phase) - durationOf(a.phase)).slice(0, mostBars));
  const scale = tests.reduce((most, { journal }) => Math.max(most, durationOf(journal)), 1);
  const rows = all
    .filter((each) => longest.has(each))
    .map(({ phase, id, fullTitle, offset }) => {
      const width = Math.min(100, Math.max(0.6, (durationOf(phase) / scale) * 100));
      const x = Math.max(0, Math.min(100 - width, (offset / scale) * 100));
      const bar = `<rect x="${x.toFixed(2)}%" width="${width.toFixed(2)}%" height="12" rx="2" fill="${fills[phase.result]}"/>`;
      return [
        link(id, fullTitle),
        `<svg width="300" height="12" role="img" aria-label="${phase.result}">${bar}</svg>`,
        formatDuration(durationOf(phase)),
      ];
    });
  writeTable(
    'timeline',
    'Timeline',
    ['Phase', 'From the start of its test', 'Time'],
    rows,
    out,
    all.length > mostBars ? `the ${mostBars} longest of ${all.length} phases` : '',
  );
}

/** A row for each entry that `cells` has a use for, which ends with a link to its phase. */
function rowsOf(
  tests: readonly TestOutline[],
  cells: (entry: Entry, journal: Journal) => string[] | false,
): string[][] {
  return tests.flatMap(({ journal, id, name, phases }) =>
    [{ phase: journal, id, fullTitle: name }, ...phases].flatMap((place) =>
      place.phase.entries.flatMap((entry) => {
        const row = cells(entry, journal);
        return row ? [[...row, link(place.id, place.fullTitle)]] : [];
      }),
    ),
  );
}

export function writeMetrics(tests: readonly TestOutline[], out: Sink): void {
  const rows = rowsOf(
    tests,
    (entry) =>
      entry.kind === 'metric' && [
        escapeText(entry.name),
        `<b>${entry.value}</b>`,
        `${entry.type}er, within ${Math.round(entry.tolerance * 1000) / 10}%`,
      ],
  );
  writeTable('metrics', 'Metrics', ['Metric', 'Value', 'Better', 'Phase'], rows, out);
}

export function writeFiles(tests: readonly TestOutline[], directory: string, out: Sink): void {
  const rows = rowsOf(tests, (entry, journal) => {
    if (entry.kind !== 'file') return false;
    const href = attachmentPath(journal, entry, directory).split('/').map(encodeURIComponent).join('/');
    return [`<a href="${escapeAttribute(href)}">${escapeText(entry.name)}</a>`];
  });
  writeTable('files', 'Submitted files', ['File', 'Phase'], rows, out);
}
