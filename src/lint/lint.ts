import { singleLine } from '../io/text.js';
import type { Severity, Subject } from './rule.js';
import { rules } from './rules/index.js';

export interface Finding {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly severity: Severity;
  readonly message: string;
  readonly rule: string;
}

/** Whether a comment switches a rule off for a line: its own, or the next one if it stands alone. */
function switchesOf({ script }: Subject, lineOf: (at: number) => number): (rule: string, line: number) => boolean {
  const { text, nodes } = script;
  const switches = nodes.flatMap(({ type, text: comment, at }) => {
    const [, whole, names] = (type === 'comment' && /#\s*burette:?\s+disable(-file)?=([\w,-]+)/.exec(comment)) || [];
    if (names === undefined) return [];
    if (whole) return [{ names: names.split(','), first: 0, last: Infinity }];
    const lineStart = text.lastIndexOf('\n', at) + 1;
    const start = text.slice(lineStart, at).trim() ? lineStart : text.indexOf('\n', at) + 1;
    // A command may go on over several lines.
    const [command = ''] = /^(?:.*\\\n)*.*/.exec(text.slice(start)) ?? [];
    return [{ names: names.split(','), first: lineOf(start), last: lineOf(start + command.length) }];
  });
  return (rule, line) =>
    switches.some(
      ({ names, first, last }) => first <= line && line <= last && (names.includes(rule) || names.includes('all')),
    );
}

export function lint(subject: Subject): Finding[] {
  const { path: file, text } = subject.script;
  const starts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const lineOf = (at: number): number => starts.findLastIndex((start) => start <= at) + 1;
  const isOff = switchesOf(subject, lineOf);
  return rules
    .flatMap((rule) =>
      rule.check(subject).map(({ at, severity, message }) => {
        const line = lineOf(at);
        return {
          file,
          line,
          column: at - (starts[line - 1] ?? 0) + 1,
          severity,
          message: singleLine(message),
          rule: rule.id,
        };
      }),
    )
    .filter(({ rule, line }) => !isOff(rule, line))
    .sort((a, b) => a.line - b.line || a.column - b.column);
}
