import { InputError } from '../io/errors.js';
import type { Journal } from '../journal/model.js';
import { phasesOf, verdictOf } from '../journal/verdict.js';
import { named, writeFailures, writePhases, writeSummaryTable } from './digest.js';
import { type TextPage, writeText } from './text.js';

export interface View {
  readonly failures?: boolean;
  readonly phase?: string;
  /** What to call the input in an error. */
  readonly source?: string;
}

/** Writes journals as text: whole, or only their failures or one phase. Several end in a table. */
export function writeView(
  journals: readonly Journal[],
  page: TextPage,
  { failures, phase, source = 'the input' }: View = {},
): void {
  const wanted = phase === undefined ? undefined : named(phase);
  const phases = wanted ? journals.flatMap(phasesOf) : [];
  if (wanted && !phases.some(wanted)) {
    const names = [...new Set(phases.map(({ path }) => `'${path.join(' / ')}'`))];
    throw new InputError(
      source,
      `no phase '${phase ?? ''}'; there ${names.length === 1 ? 'is' : 'are'} ${names.slice(0, 10).join(', ') || 'none'}${names.length > 10 ? ', ...' : ''}`,
    );
  }
  for (const journal of journals) {
    if (failures) {
      writeFailures(journal, page, wanted);
    } else if (!wanted) {
      writeText(journal, page);
    } else if (phasesOf(journal).some(wanted)) {
      if (journals.length > 1) page.out(`\n${page.paint('bold', journal.name)}\n`);
      writePhases(journal, wanted, page);
    }
  }
  if (journals.length > 1) {
    if (!failures) page.out('\n');
    writeSummaryTable(journals, page);
  } else if (failures && journals[0]) {
    page.out(`OVERALL RESULT: ${page.paint(verdictOf(journals[0]))} (${journals[0].name})\n`);
  }
}
