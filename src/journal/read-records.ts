import { basename, join } from 'node:path';
import { decodeBytes } from '../io/decode.js';
import { readTail } from '../io/input.js';
import { printable } from '../io/text.js';
import { JournalBuilder, type PhaseDraft } from './builder.js';
import type { Journal, Time } from './model.js';
import { forEachRecord, type RawRecord, recordLogVersion } from './records.js';
import { parseOffset } from './time.js';
import { placeOf, worse, worstPhaseResult } from './verdict.js';

interface Reading {
  readonly journal: JournalBuilder;
  readonly phases: Map<string, PhaseDraft>;
  /** The rlRun commands that have no assert yet, outermost first. */
  readonly running: RawRecord[];
  readonly directory: string | undefined;
  /** What the shell concluded, if nothing has happened since. */
  verdict?: string;
}

/** Reads a record log. `directory` is where it lies, for the output of a command that was cut short. */
export function readRecordLog(bytes: Buffer, directory?: string): Journal {
  const reading: Reading = { journal: new JournalBuilder(), phases: new Map(), running: [], directory };
  forEachRecord(bytes, (record) => {
    const time = Math.floor(Number(record[0]) / 1000);
    if (time >= 0 && time < 1e14) readRecord(reading, record, time);
  });
  if (reading.verdict === undefined && !reading.journal.problem) markUnfinished(reading);
  const journal = reading.journal.finish();
  const { verdict } = reading;
  const found = worstPhaseResult(journal);
  if (!journal.problem && (verdict === 'WARN' || verdict === 'FAIL') && worse(found, verdict) !== found) {
    return { ...journal, problem: { message: `The test ended as ${verdict}, but the records that say why are lost` } };
  }
  return journal;
}

function text(field: string | undefined = ''): string {
  return /[^ -~]/.test(field) ? printable(decodeBytes(Buffer.from(field, 'latin1'))) : field;
}

const optional = (field: string | undefined): string | undefined => text(field) || undefined;
const lineNumber = (field: string | undefined): number | undefined => Number(field) || undefined;

function readRecord(reading: Reading, record: RawRecord, time: Time): void {
  const { journal, phases, running } = reading;
  const [, kind, first = '', second, third] = record;
  switch (kind) {
    case 'start':
      if (Number(first) > recordLogVersion) throw new Error(`record log version ${first} needs a newer Burette`);
      if (journal.zone.name === undefined) journal.zone = { name: text(third), offset: parseOffset(second ?? '') };
      journal.saw(time);
      running.length = 0;
      reading.verdict = journal.end = undefined;
      break;
    case 'header':
      journal.addFact(text(first), text(second));
      break;
    case 'phase':
      phases.set(
        first,
        journal.openPhase({
          type: text(second),
          name: text(third),
          start: time,
          file: optional(record[5]),
          line: lineNumber(record[6]),
        }),
      );
      reading.verdict = journal.end = undefined;
      break;
    case 'phase-end': {
      const phase = phases.get(first);
      if (!phase) break;
      if (second === 'waived') Object.assign(phase, { waived: true, result: 'PASS', reason: undefined });
      journal.closePhase(time, phase);
      break;
    }
    case 'run':
      running.push(record);
      journal.saw(time);
      break;
    case 'assert':
      if (record[5])
        running.length = Math.max(
          0,
          running.findLastIndex((run) => run[2] === record[5]),
        );
      journal.add(
        {
          kind,
          time,
          passed: second === 'PASS',
          message: text(third),
          command: optional(record[5]),
          file: optional(record[6]),
          line: lineNumber(record[7]),
          output: optional(record[8]),
        },
        phases.get(first),
      );
      break;
    case 'message':
      journal.add({ kind, time, severity: text(first), text: text(second) });
      break;
    case 'metric':
      journal.add({
        kind,
        time,
        type: first === 'high' ? 'high' : 'low',
        name: text(second),
        value: Number(third),
        tolerance: Number(record[5]),
      });
      break;
    case 'skip':
      Object.assign(phases.get(first) ?? {}, { result: 'SKIP', reason: optional(second) });
      break;
    case 'file':
      journal.add({ kind, time, name: text(first) });
      break;
    case 'cut':
      if (!journal.problem) markUnfinished(reading, optional(first));
      journal.abandonPhases();
      running.length = 0;
      break;
    case 'end':
      reading.verdict = first;
      journal.end = time;
      break;
  }
}

function markUnfinished({ journal, running, directory }: Reading, cause?: string): void {
  const run = running.at(-1);
  if (!run) {
    journal.markUnfinished(undefined, undefined, cause);
    return;
  }
  const [, , command, file, line, capture] = run;
  const place = placeOf({ file: optional(file), line: lineNumber(line) });
  const output =
    directory && capture ? printable(readTail(join(directory, '.burette/captures', basename(capture)))) : '';
  journal.markUnfinished(`while running '${text(command)}'${place ? ` at ${place}` : ''}`, output || undefined, cause);
}
