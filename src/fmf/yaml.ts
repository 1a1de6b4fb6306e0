// YAML as fmf reads it. A tree has thousands of files, so this uses js-yaml, which is the faster of our two parsers.
import { FAILSAFE_SCHEMA, load, Type, YAMLException } from 'js-yaml';
import { causeOf, InputError } from '../io/errors.js';
import { readText } from '../io/input.js';
import { shownPath } from '../io/paths.js';
import { isMapping, type Mapping } from '../io/yaml.js';

export const deepestNesting = 50;
const mostValues = 1_000_000;

function scalar(name: string, pattern: RegExp, construct: (text: string) => unknown): Type {
  const resolve = (text: string | null): boolean => pattern.test(text ?? '');
  return new Type(`tag:yaml.org,2002:${name}`, { kind: 'scalar', resolve, construct });
}

function wholeNumber(text: string): bigint {
  const size = BigInt(text.replace(/^[-+]|_/g, ''));
  return text.startsWith('-') ? -size : size;
}

const float = (text: string): number => Number(text.replaceAll('_', '').replace(/\.inf/i, 'Infinity'));

const schema = FAILSAFE_SCHEMA.extend({
  implicit: [
    scalar('null', /^(?:|~|null|Null|NULL)$/, () => null),
    scalar('bool', /^(?:true|True|TRUE|false|False|FALSE)$/, (text) => /^t/i.test(text)),
    scalar('int', /^[-+]?(?:\d[\d_]*|0x[\da-fA-F][\da-fA-F_]*|0o[0-7][0-7_]*|0b[01][01_]*)$/, wholeNumber),
    scalar('float', /^[-+]?(?:(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:[eE][-+]?\d+)?|\.(?:inf|Inf|INF))$/, float),
    scalar('merge', /^<<$/, (text) => text),
  ],
});

/** Throws a cause of one line, which names no file. */
export function parseValue(text: string): unknown {
  try {
    const value = load(text, { schema });
    refuseExcess(value, 0, { left: mostValues });
    return value;
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const { mark, reason } = error as Partial<YAMLException>;
    const line = mark && Math.min(mark.line + 1, text.trimEnd().split('\n').length);
    throw new Error(`${line ? `line ${line}: ` : ''}not valid YAML: ${reason ?? error.message}`, { cause: error });
  }
}

/** Aliases can make a small file stand for a huge value, or an endless one. */
function refuseExcess(value: unknown, depth: number, budget: { left: number }): void {
  if (--budget.left < 0) throw new Error(`it has more values than the limit of ${mostValues}`);
  if (typeof value !== 'object' || value === null) return;
  if (depth > deepestNesting) throw new Error(`it nests deeper than the limit of ${deepestNesting}`);
  for (const each of Object.values(value)) refuseExcess(each, depth + 1, budget);
}

export function parseMapping(text: string): Mapping {
  const data = parseValue(text) ?? {};
  if (!isMapping(data)) throw new Error('it is not a map of keys');
  return data;
}

export function readMapping(path: string): Mapping {
  try {
    return parseMapping(readText(path));
  } catch (error) {
    throw new InputError(shownPath(path), causeOf(error));
  }
}
