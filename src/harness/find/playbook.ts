// Fedora's Standard Test Interface: Ansible playbooks that only name tests for two standard roles.
import { basename, dirname, join, resolve } from 'node:path';
import { blaming, InputError } from '../../io/errors.js';
import { isFile, readText } from '../../io/input.js';
import { isMapping, type Mapping, parseYaml } from '../../io/yaml.js';
import { asEnvironment, asList, asText, makeTest, parseDuration, type Test } from '../test.js';
import { shownPath } from './python.js';
import { commandFor, scriptIn } from './scripts.js';

const roles = ['standard-test-beakerlib', 'standard-test-basic'];
const includeKey = /^(?:ansible\.builtin\.)?(?:include|import_playbook)$/;
const playKeys = ['hosts', 'name', 'tags', 'roles', 'vars', 'environment', 'remote_user', 'become', 'gather_facts'];
const roleKeys = ['role', 'name', 'tags', 'vars', 'tests', 'required_packages', 'environment', 'artifacts'];

export const isPlaybookName = (name: string): boolean => /^tests.*\.ya?ml$/.test(name);

const mapping = (value: unknown): Mapping => (isMapping(value) ? value : {});
const items = (value: unknown): unknown[] => (value ? [value].flat() : []);

function needsAnsible(why: string): never {
  throw new Error(`it needs Ansible, because it ${why}; run it with ansible-playbook`);
}

function refuseOthers(data: Mapping, known: readonly string[]): void {
  const other = Object.keys(data).find((key) => !known.includes(key) && items(data[key]).length > 0);
  if (other) needsAnsible(`has '${other}'`);
}

/** The tests of one playbook, named after it. If any part needs Ansible, none runs: the rest may depend on that part. */
export function testsOfPlaybook(path: string): Test[] {
  const name = basename(path).replace(/\.ya?ml$/, '');
  const base = makeTest({
    name,
    source: path,
    root: dirname(path),
    directory: dirname(path),
    sequence: { kind: 'playbook', path },
  });
  try {
    const tests = readPlays(path, [], base);
    return tests.length > 0 ? tests : [{ ...base, error: `${shownPath(path)}: it names no test` }];
  } catch (error) {
    // With this tag, no --tag can hide the error.
    return [{ ...base, tags: ['always'], error: (error as Error).message }];
  }
}

function readPlays(path: string, including: readonly string[], base: Test): Test[] {
  const file = shownPath(path);
  if (including.includes(path) || including.length > 20) throw new InputError(file, 'it includes itself');
  return blaming(file, () => {
    const plays = parseYaml(readText(file), file, { schema: 'failsafe' });
    if (!Array.isArray(plays) || !plays.every(isMapping)) throw new Error('it is not a list of plays');
    return plays.flatMap((play) => {
      const tags = [...base.tags, ...asList(play.tags, /,/)];
      const include = Object.keys(play).find((key) => includeKey.test(key));
      refuseOthers(play, include ? [include, 'name', 'tags'] : playKeys);
      if (include)
        return readPlays(resolve(dirname(path), literal(play[include])), [...including, path], { ...base, tags });
      return items(play.roles).flatMap((role) =>
        testsOfRole(isMapping(role) ? role : { role }, play, { ...base, tags, directory: dirname(path) }),
      );
    });
  });
}

function literal(value: unknown): string {
  const text = asText(value);
  return /\{\{|\{%/.test(text) ? needsAnsible(`has the template '${text}'`) : text;
}

function testsOfRole(entry: Mapping, play: Mapping, base: Test): Test[] {
  const role = asText(entry.role ?? entry.name);
  if (!roles.includes(role)) needsAnsible(`uses the role '${role}'`);
  const own = { ...mapping(entry.vars), ...entry };
  refuseOthers(own, roleKeys);
  const settings = { ...mapping(play.vars), ...own };
  if (items(settings.repositories).length > 0) needsAnsible("has 'repositories'");
  return items(settings.tests).map((item) => {
    // `- name: {dir: x}`, which people also write with its keys indented too little.
    const [name = '', body] = isMapping(item) ? (Object.entries(item)[0] ?? []) : [literal(item)];
    const details = isMapping(body) ? body : Object.fromEntries(Object.entries(mapping(item)).slice(1));
    refuseOthers(details, ['dir', 'run', 'timeout', 'environment', 'required_packages']);
    const place = resolve(base.directory, literal(details.dir ?? name));
    const script = details.run ? undefined : isFile(place) ? place : scriptIn(place);
    const environment = { ...mapping(play.environment), ...mapping(own.environment), ...mapping(details.environment) };
    return {
      ...base,
      name: `${base.name}/${name.replace(/^\.\/|\/$/g, '')}`,
      aliases: [name],
      directory: script ? dirname(script) : place,
      command: script ? commandFor(script) : ['bash', '-c', literal(details.run)],
      error:
        script || details.run
          ? undefined
          : `${shownPath(base.source)}: the test '${name}' has no 'run', and there is no ${shownPath(join(place, 'runtest.sh'))}`,
      environment: asEnvironment(
        Object.fromEntries(Object.entries(environment).map(([key, value]) => [key, literal(value)])),
      ),
      timeout: details.timeout && details.timeout !== '0' ? parseDuration(literal(details.timeout)) : base.timeout,
      tags: [...base.tags, ...asList(entry.tags, /,/)],
      requires: [...items(settings.required_packages), ...items(details.required_packages)].map(literal),
    };
  });
}
