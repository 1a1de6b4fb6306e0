// `burette describe`: a test's plan as Markdown, from its text and the files beside it. Nothing is run.
import { basename, dirname, join, resolve } from 'node:path';
import { isFile, readText } from '../../io/input.js';
import { isMapping, type Mapping, parseYaml } from '../../io/yaml.js';
import type { Subject } from '../rule.js';
import { field } from '../syntax.js';
import { code, prose, table } from './markdown.js';
import { planOf, written } from './steps.js';

const givenByBash =
  /^(?:\d+|_|_unknown_|BASH.*|E?UID|PP?ID|PWD|OLDPWD|RANDOM|SECONDS|LINENO|FUNCNAME|PIPESTATUS|REPLY|OPTARG|OPTIND|IFS|HOSTNAME|EPOCH\w+|rlRun_LOG|ECODE|rl_retval|BEAKERLIB(?:_DIR)?)$/;

export function describeTest(subject: Subject): string {
  const { script } = subject;
  const folder = dirname(resolve(script.path));
  const beside = (name: string): string => (isFile(join(folder, name)) ? readText(join(folder, name)) : '');
  const data = parseYaml(beside('main.fmf'), join(dirname(script.path), 'main.fmf'), { schema: 'failsafe' });
  const fmf = isMapping(data) ? data : {};
  const name =
    literalOf(script, 'TEST') ??
    (/^(?:run)?test\.sh$/.test(basename(script.path)) ? basename(folder) : basename(script.path));
  const phases = planOf(subject).map(({ title, steps }) => {
    const rows = steps.map(({ action, expected }, index) => [String(index + 1), action, expected]);
    return `### ${title}\n\n${rows.length > 0 ? table(['#', 'Step', 'Expected result'], rows) : 'It has no step.\n'}`;
  });
  const isWhole = script.errorAt === undefined && script.gaps.length === 0;
  const caveat = isWhole ? '' : ' Some of it does not parse, so this plan may be incomplete.';
  const section = (title: string, body: string, otherwise: string): string =>
    `\n## ${title}\n\n${body || `${otherwise}\n`}`;
  return [
    `# ${prose(name)}\n\nFrom ${code(script.path, false)}.${caveat}\n`,
    section('Purpose', purposeOf(subject, beside, fmf), 'None is stated.'),
    section('Phases', phases.join('\n'), 'It has none.'),
    section('Requirements', requirementsOf(subject, beside, fmf), 'None is stated.'),
    section('Variables', variablesOf(subject), 'It reads none from its environment.'),
  ].join('');
}

/** The value of a variable that the script sets once, to plain text. */
function literalOf({ nodes }: Subject['script'], variable: string | undefined): string | undefined {
  const [only, ...others] = nodes.filter(
    (node) => node.type === 'variable_assignment' && field(node, 'name')?.text === variable,
  );
  return others.length > 0 ? undefined : /=(["']?)([^\s"'$`]+)\1$/.exec(only?.text ?? '')?.[2];
}

function purposeOf({ script }: Subject, beside: (name: string) => string, fmf: Mapping): string {
  const heading = /^(?:#!.*\n)?((?:[ \t]*(?:#.*)?\n)*)/.exec(script.text)?.[1] ?? '';
  const comment = heading
    .replace(/^[ \t]*#+ ?/gm, '')
    .replace(/^(?:\s*(?:shellcheck|vim:|burette:).*|[~=*\s-]+)$/gm, '');
  const text = [
    beside('PURPOSE'),
    [fmf.summary, fmf.description].filter((value) => typeof value === 'string').join('\n\n'),
    /^DOC\s*=\s*("""|'''|"|')(.*?)\1/ms.exec(beside('control'))?.[2],
    /^\s*Description:(.*)/m.exec(comment)?.[1] ?? comment.split(/^\s*Copyright\b/m)[0],
  ].find((each) => each?.trim());
  return (text?.trim().split(/\n\s*\n/) ?? []).map((paragraph) => `${prose(paragraph)}\n`).join('\n');
}

function requirementsOf({ calls, script }: Subject, beside: (name: string) => string, fmf: Mapping): string {
  const operandsOf = (pattern: RegExp, count?: number): string[] =>
    calls.filter(({ name }) => pattern.test(name)).flatMap(({ operands }) => operands.slice(0, count).map(written));
  const inFmf = (key: string): string[] =>
    [fmf[key] ?? [], fmf[`${key}+`] ?? []]
      .flat()
      .map((entry: unknown) =>
        isMapping(entry) ? `library(${[entry.url, entry.name].filter(Boolean).join(' ')})` : String(entry),
      );
  const inMakefile = [...beside('Makefile').matchAll(/^[^#\n]*["'](?:Rhts)?Requires:([^"'\n]*)/gm)].flatMap(
    ([, words = '']) => words.split(/[\s,]+/),
  );
  const stated = [...inFmf('require'), ...inMakefile];
  const isLibrary = (entry: string): boolean => /^(?:library|test)\(/.test(entry);
  // `rlAssertRpm $PACKAGE`, after `PACKAGE=name`.
  const resolved = (word: string): string => literalOf(script, /^\$\{?(\w+)\}?$/.exec(word)?.[1]) ?? word;
  const groups = {
    Packages: [
      ...stated.filter((entry) => !isLibrary(entry)),
      ...operandsOf(/^rlAssertRpm$/, 1).map(resolved),
      ...operandsOf(/^rlCheckRequirements$/),
    ],
    Recommended: inFmf('recommend'),
    Libraries: [
      ...stated.filter(isLibrary).map((entry) => entry.replace(/^\w+\(|\)$/g, '')),
      ...operandsOf(/^rlImport$/),
    ],
    Services: operandsOf(/^rl(?:Service|Socket)(?:Start|Enable)$/),
  };
  return Object.entries(groups)
    .map(([title, names]) => [title, [...new Set(names)].filter(Boolean)] as const)
    .flatMap(([title, names]) =>
      names.length > 0 ? `- ${title}: ${names.map((name) => code(name, false)).join(', ')}\n` : [],
    )
    .join('');
}

/** Those that it expands and never sets, or sets only from themselves, as in `PORT=${PORT:-80}`. */
function variablesOf({ script }: Subject): string {
  const set = new Set<string>();
  const read = new Map<string, string | undefined>();
  for (const node of script.nodes) {
    const { type, text, parent } = node;
    const name = field(node, type === 'for_statement' ? 'variable' : 'name')?.text.replace(/\[.*/s, '') ?? '';
    if (
      type === 'for_statement' ||
      (type === 'variable_assignment' && !new RegExp(`\\$\\{?${name.replace(/\W/g, '')}\\b`).test(text))
    )
      set.add(name);
    if (type === 'variable_name' && parent?.type === 'declaration_command' && !parent.text.startsWith('export'))
      set.add(text);
    const command = script.commands.get(node);
    if (/^(?:read|mapfile|readarray|getopts|printf)$/.test(command?.name ?? ''))
      for (const { value } of command?.words ?? []) set.add(value ?? '');
    const [, variable, fallback] = /^(?:simple_)?expansion$/.test(type)
      ? (/^\s*\$\{?#?(\w+)(?::?[-=](.*)\}$)?/s.exec(text) ?? [])
      : [];
    if (variable && !givenByBash.test(variable))
      read.set(variable, read.get(variable) ?? (fallback === '' ? undefined : fallback));
  }
  const rows = [...read]
    .filter(([name]) => !set.has(name))
    .map(([name, fallback]) => [code(name), fallback === undefined ? '' : code(fallback)]);
  return rows.length > 0 ? table(['Variable', 'Default'], rows) : '';
}
