// The variables that a test reads from its environment.
import { code, table } from '../../formats/markdown-text.js';
import type { Subject } from '../rule.js';
import type { Script } from '../script.js';
import { field, type Node } from '../syntax.js';

const givenByBash =
  /^(?:\d+|_|_unknown_|BASH.*|E?UID|PP?ID|PWD|OLDPWD|RANDOM|SECONDS|LINENO|FUNCNAME|PIPESTATUS|REPLY|OPTARG|OPTIND|IFS|HOSTNAME|EPOCH\w+|rlRun_LOG|ECODE|rl_retval|BEAKERLIB(?:_DIR)?)$/;

/** A table of those that it expands and never sets, or sets only from themselves, as in `PORT=${PORT:-80}`. */
export function variablesOf({ script }: Subject): string {
  const set = new Set(script.nodes.flatMap((node) => [...setByStatement(node), ...setByCommand(node, script)]));
  const defaults = new Map<string, string>();
  for (const { name, fallback } of script.nodes.flatMap(expansionIn)) {
    if (!set.has(name) && !defaults.get(name)) defaults.set(name, fallback);
  }
  const rows = [...defaults].map(([name, fallback]) => [code(name), fallback && code(fallback)]);
  return rows.length > 0 ? table(['Variable', 'Default'], rows) : '';
}

function setByStatement(node: Node): string[] {
  const { type, text, parent } = node;
  const nameIn = (role: string): string => field(node, role)?.text.replace(/\[.*/s, '') ?? '';
  if (type === 'for_statement') return [nameIn('variable')];
  if (type === 'variable_assignment') {
    const usesItself = new RegExp(`\\$\\{?${nameIn('name').replace(/\W/g, '')}\\b`).test(text);
    return usesItself ? [] : [nameIn('name')];
  }
  const isDeclared =
    type === 'variable_name' && parent?.type === 'declaration_command' && !parent.text.startsWith('export');
  return isDeclared ? [text] : [];
}

function setByCommand(node: Node, script: Script): string[] {
  const command = script.commands.get(node);
  if (!command || !/^(?:read|mapfile|readarray|getopts|printf)$/.test(command.name ?? '')) return [];
  return command.words.map(({ value = '' }) => value);
}

function expansionIn({ type, text }: Node): { name: string; fallback: string }[] {
  if (type !== 'expansion' && type !== 'simple_expansion') return [];
  const [, name, fallback = ''] = /^\s*\$\{?#?(\w+)(?::?[-=](.*)\}$)?/s.exec(text) ?? [];
  return name && !givenByBash.test(name) ? [{ name, fallback }] : [];
}
