// The variables of tests and plans.
import { split } from 'shlex';
import { asEnvironment } from '../io/values.js';
import type { Mapping } from '../io/yaml.js';
import type { Context } from './context.js';
import { mapScalars, pythonText } from './values.js';
import { parseMapping } from './yaml.js';

export type Variables = Readonly<Record<string, string>>;

export function variablesIn(values: Mapping): Variables {
  // `NAME+` keeps its suffix if there was no map to merge it into.
  const texts = Object.entries(values).map(([name, value]) => [name.replace(/\+$/, ''), pythonText(value)] as const);
  return asEnvironment(Object.fromEntries(texts));
}

/** The text of an environment file: a YAML map, or `KEY=VALUE` words with the shell's quoting and comments. */
export function parseVariables(text: string, fileName: string): Variables {
  if (/\.ya?ml$/.test(fileName)) return variablesIn(parseMapping(text));
  const quotedOrComment = /'[^']*'|"(?:[^"\\]|\\.)*"|\\.|(?<!\S)(#[^\n]*)/gs;
  const words = split(text.replace(quotedOrComment, (token, comment?: string) => (comment ? '' : token)));
  const pairs = words.map((word) => {
    const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
    if (!name) throw new Error(`'${word}' is not KEY=VALUE`);
    return [name, value] as const;
  });
  return asEnvironment(Object.fromEntries(pairs));
}

/** Fills in `$NAME`, `${NAME}` and `$@{dimension}` in all texts. Unknown ones stay. */
export function expand(data: Mapping, variables: Variables, context: Context): Mapping {
  const valueOf = (reference: string): string => {
    const name = reference.replace(/[$@{}]/g, '');
    if (reference.startsWith('$@')) return context.get(name)?.join(',') ?? reference;
    return (Object.hasOwn(variables, name) ? variables[name] : undefined) ?? reference;
  };
  const references = /\$@?(?:\w+|\{[\w-]+\})/g;
  return mapScalars(data, (value) =>
    typeof value === 'string' ? value.replace(references, valueOf) : value,
  ) as Mapping;
}
