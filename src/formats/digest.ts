// The short views of `burette print`.
import { formatDuration } from '../io/durations.js';
import { indent, plural } from '../io/text.js';
import type { Entry, Journal, Phase, Result } from '../journal/model.js';
import { phaseTitle } from '../journal/names.js';
import {
  countAsserts,
  durationOf,
  isGood,
  phasesOf,
  type PlacedPhase,
  problemOf,
  verdictOf,
} from '../journal/verdict.js';
import { describeFailure, describeProblem } from './lines.js';
import { type TextPage, writePhase } from './text.js';

export type PhaseFilter = (placed: PlacedPhase) => boolean;

/** Picks a phase by its own name, or as `outer / inner`. */
export function named(name: string): PhaseFilter {
  return ({ phase, path }) => phase.name === name || path.join(' / ') === name || phaseTitle(path) === name;
}

/** Writes the chosen phases' own logs, without their inner phases. */
export function writePhases(journal: Journal, wanted: PhaseFilter, page: TextPage): void {
  for (const { phase } of phasesOf(journal).filter(wanted)) {
    writePhase(
      phase,
      journal.zone,
      page,
      phase.entries.filter(({ kind }) => kind !== 'phase'),
    );
  }
}

/** Writes why a test failed: each failed assert with its context, and where the test broke off. At most `limit` asserts. */
export function writeFailures(
  journal: Journal,
  { out, paint }: TextPage,
  wanted: PhaseFilter = () => true,
  limit = Infinity,
): void {
  let count = 0;
  for (const { phase, path } of phasesOf(journal).filter(wanted)) {
    if (isGood(phase.result)) continue;
    const blocks = failureBlocks(phase, paint('FAIL', 'x'));
    const shown = blocks.slice(0, Math.max(0, limit - count));
    count += blocks.length;
    if (shown.length === 0) continue;
    out(`${paint(phase.result)} ${paint('bold', `${journal.name}: ${path.join(' / ')}`)}\n`);
    for (const block of shown) out(`${indent(block, '  ')}\n`);
    out('\n');
  }
  if (count > limit) out(`... and ${plural(count - limit, 'more failed assert')}\n\n`);
  const problem = problemOf(journal);
  if (problem) out(`${paint('ERROR')} ${paint('bold', journal.name)}\n${indent(describeProblem(problem), '  ')}\n\n`);
}

function failureBlocks(phase: Phase, mark: string): string[] {
  const blocks = phase.entries.flatMap((entry, index) => {
    if (entry.kind !== 'assert' || entry.passed) return [];
    const logged = entry.output ? [] : loggedBefore(phase.entries, index);
    const context = logged.length > 0 ? `\n  logged before:\n${indent(logged.join('\n'), '    | ')}` : '';
    return [`${mark} ${indent(describeFailure(entry) + context, '  ').trimStart()}`];
  });
  return phase.score > 0 || phase.unfinished
    ? blocks
    : [`${mark} ${phase.reason ?? `The phase ended as ${phase.result}`}`];
}

/** The last few messages since the assert before. */
function loggedBefore(entries: readonly Entry[], index: number): string[] {
  const recent = entries.slice(Math.max(0, index - 10), index);
  const since = recent.slice(recent.findLastIndex(({ kind }) => kind !== 'message') + 1);
  return since.flatMap((entry) => (entry.kind === 'message' ? entry.text : []));
}

/** `3 passed, 1 failed`, with only the results that occur. */
export function countResults(results: readonly Result[], paint: TextPage['paint'] = (_, text = '') => text): string {
  const words = { FAIL: 'failed', ERROR: 'broke', WARN: 'warned', SKIP: 'skipped', PASS: 'passed' } as const;
  const counts = Object.entries(words).map(
    ([result, word]) => [result, results.filter((each) => each === result).length, word] as const,
  );
  return (
    counts
      .filter(([, count]) => count > 0)
      .map(([result, count, word]) => paint(result, `${count} ${word}`))
      .join(', ') || 'none'
  );
}

export function writeSummaryTable(journals: readonly Journal[], { out, paint }: TextPage): void {
  const row = (result: string, phases: string, asserts: string, time: string, name: string): string =>
    `${paint(result, result.padEnd(6))} ${phases.padStart(9)} ${asserts.padStart(13)} ${time.padStart(8)}  ${name}\n`;
  out(paint('bold', row('RESULT', 'PHASES', 'ASSERTS', 'TIME', 'TEST').trimEnd()) + '\n');
  for (const journal of journals) {
    const phases = phasesOf(journal);
    const { passed, failed } = countAsserts(journal.entries);
    const good = phases.filter(({ phase }) => isGood(phase.result)).length;
    out(
      row(
        verdictOf(journal),
        `${good}/${phases.length}`,
        `${passed}/${passed + failed}`,
        formatDuration(durationOf(journal)),
        journal.name,
      ),
    );
  }
  out(`\n${plural(journals.length, 'test')}: ${countResults(journals.map(verdictOf), paint)}\n`);
}
