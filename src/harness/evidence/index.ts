// Turns what a test left behind into its journal.
import { closeSync, fstatSync, openSync, readSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describeExit, succeeded } from '../hosts/child.js';
import type { Exit } from '../hosts/host.js';
import { decodeBytes } from '../io/decode.js';
import { causeOf } from '../io/errors.js';
import { isFile, readBytes, readTail } from '../io/input.js';
import { printable } from '../io/text.js';
import { JournalBuilder } from '../journal/builder.js';
import { limits } from '../journal/limits.js';
import { mergeJournals } from '../journal/merge.js';
import type { Journal, Problem, Time, Zone } from '../journal/model.js';
import { junitMarker, JunitLineReader } from '../journal/read-junit-lines.js';
import { readRecordLog } from '../journal/read-records.js';
import { readFile } from '../journal/read.js';
import { isRecordLog, recordLogName } from '../journal/records.js';
import { formatOffset } from '../journal/time.js';
import { isGood, verdictOf } from '../journal/verdict.js';
import type { Test } from './test.js';

export const outputName = 'output.txt';

export interface Ending {
  readonly exit: Exit;
  /** Why the harness stopped it, or could not see it through. */
  readonly cause?: string;
  readonly start: Time;
  readonly end: Time;
}

export function localZone(): Zone {
  const offset = -new Date().getTimezoneOffset() || 0;
  return { name: offset === 0 ? 'UTC' : formatOffset(offset), offset };
}

/** The journal that the library wrote. An installed BeakerLib writes journal.meta instead. */
export function libraryJournal(folder: string, remote: boolean): Journal | undefined {
  for (const name of [recordLogName, remote ? 'elsewhere.copy' : 'elsewhere.records']) {
    if (!isFile(join(folder, name))) continue;
    const bytes = readBytes(join(folder, name), limits.bytes);
    if (isRecordLog(bytes)) return readRecordLog(bytes, folder);
    rmSync(join(folder, name));
  }
  return isFile(join(folder, 'journal.meta')) ? readFile(join(folder, 'journal.meta'))[0] : undefined;
}

/** Reads the `###junit` lines in a file of any size, in bounded memory. */
function junitLines(path: string, name: string): Journal[] {
  const reader = new JunitLineReader(name, 200);
  const fd = openSync(path, 'r');
  const buffer = Buffer.allocUnsafe(Math.min(1 << 18, fstatSync(fd).size + 8192));
  try {
    for (let kept = 0, size; (size = readSync(fd, buffer, kept, buffer.length - kept, null)) + kept > 0;) {
      const chunk = buffer.subarray(0, kept + size);
      // A line that fills the buffer is cut, short of its end in case a marker starts there.
      const end =
        size === 0
          ? chunk.length
          : chunk.lastIndexOf(10) + 1 || (chunk.length === buffer.length ? chunk.length - 4096 : 0);
      const hasMarker = chunk.subarray(0, end).includes(junitMarker);
      if (hasMarker || reader.inCase) {
        const lines = decodeBytes(chunk.subarray(hasMarker ? 0 : Math.max(0, end - 16_384), end)).replace(/\n$/, '');
        if (end > 0)
          for (const line of lines.split('\n'))
            reader.read(line.length > 8192 ? line.slice(-8192) : line.replace(/\r$/, ''));
      }
      kept = chunk.copy(buffer, 0, end);
    }
  } finally {
    closeSync(fd);
  }
  return reader.finish();
}

/** A test that does not use the library has one phase, which its exit status decides. */
function exitJournal(test: Test, { exit, start, end }: Ending, output: string): Journal {
  const journal = new JournalBuilder();
  journal.zone = localZone();
  journal.openPhase({ name: 'Test', type: 'FAIL', start });
  const passed = succeeded(exit);
  const message = `The script should succeed (Expected 0, got ${exit.kind === 'status' ? exit.status : describeExit(exit)})`;
  journal.add({
    kind: 'assert',
    time: end,
    passed,
    message,
    command: printable(test.command.at(-1) ?? ''),
    output: passed ? undefined : output || undefined,
  });
  journal.closePhase(end);
  return journal.finish();
}

/** Why a test with no journal is no pass, even with status 0. */
function libraryTrouble(folder: string, test: Test, head: string, hasCases: boolean): string | undefined {
  if (/(?:beakerlib\/beakerlib|rhts-environment)\.sh: |\brlJournalStart: /.test(head)) {
    const flag = /rhts-environment|lib\/beakerlib\/b/.test(head.replaceAll('share/beakerlib', '')) ? ' --legacy' : '';
    return `The test could not source BeakerLib. To put Burette at its path, run: sudo burette link${flag}`;
  }
  const expected = isFile(join(folder, '.sourced')) || test.metadata.framework === 'beakerlib';
  return expected && !hasCases ? 'The test stopped before rlJournalStart' : undefined;
}

/** The journal of one try. `head` is the start of its output. It passes only if everything that it left says so. */
export function judge(
  test: Test,
  folder: string,
  ending: Ending,
  own: Journal | Error | undefined,
  head: string,
): Journal {
  const { exit, cause, start, end } = ending;
  const output = printable(readTail(join(folder, outputName)));
  const suites = junitLines(join(folder, outputName), test.name);
  const [library, unreadable] =
    own instanceof Error ? [undefined, `Its journal cannot be read: ${causeOf(own)}`] : [own];
  const cases = suites.length > 0 ? mergeJournals(suites) : undefined;
  const found =
    library && cases
      ? { ...library, entries: [...library.entries, ...cases.entries], problem: library.problem ?? cases.problem }
      : (library ?? cases);

  const died =
    exit.kind === 'lost'
      ? `The test could not be run to its end: ${exit.cause}`
      : exit.kind === 'signal'
        ? `The test was ${describeExit(exit)}`
        : undefined;
  const trouble =
    cause ??
    died ??
    unreadable ??
    (library ? undefined : libraryTrouble(folder, test, head + output, cases !== undefined));
  let journal =
    found ?? (trouble ? { name: '', facts: [], zone: localZone(), entries: [] } : exitJournal(test, ending, output));
  let problem: Problem | undefined = journal.problem;
  if (trouble) {
    problem = {
      message: problem?.message.startsWith(trouble)
        ? problem.message
        : trouble + (/: it stopped .*/s.exec(problem?.message ?? '')?.[0] ?? ''),
      detail: problem?.detail,
    };
  } else if (found && !succeeded(exit) && isGood(verdictOf(found))) {
    if (library) problem = { message: `The journal has no failure, but the test ended with ${describeExit(exit)}` };
    else journal = { ...journal, entries: [...journal.entries, ...exitJournal(test, ending, output).entries] };
  }
  // With no phase, the output is all there is to go by.
  const detail =
    problem?.detail ?? (library?.entries.some(({ kind }) => kind === 'phase') ? undefined : output || undefined);
  // A remote clock may differ from ours, and a journal's phases are on its own.
  const from = library?.start ?? start;
  return {
    ...journal,
    name: test.name,
    zone: library || journal.start !== undefined ? journal.zone : localZone(),
    start: from,
    end: from + (end - start),
    problem: problem && { message: printable(problem.message), detail },
    directory: folder,
  };
}
