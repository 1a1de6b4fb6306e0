import { spawnSync } from 'node:child_process';
import { SaxesParser } from 'saxes';

/** A strict parse, as a tree of { name, attributes, children, text }. */
export function parseXml(xml) {
  const stack = [{ children: [], text: '' }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const node = { name, attributes: { ...attributes }, children: [], text: '' };
    stack.at(-1).children.push(node);
    stack.push(node);
  });
  parser.on('text', (text) => (stack.at(-1).text += text));
  parser.on('closetag', () => stack.pop());
  parser.write(xml).close();
  return stack[0].children[0];
}

export const findAll = (node, name) =>
  node.children.flatMap((child) => [...(child.name === name ? [child] : []), ...findAll(child, name)]);

/** The schema is not ours to ship, so .ci/run names it in JUNIT_SCHEMA. */
export function validateJunit(xml) {
  if (!process.env.JUNIT_SCHEMA) return;
  const { status, stderr } = spawnSync('xmllint', ['--huge', '--noout', '--schema', process.env.JUNIT_SCHEMA, '-'], {
    input: xml,
  });
  if (status !== 0) throw new Error(`invalid JUnit: ${stderr}`);
}

/** The cases of a JUnit report. `outcome` is pass, failure, error or skipped. */
export function junitCases(xml) {
  validateJunit(xml);
  const suites = findAll(parseXml(xml), 'testsuite');
  return suites.flatMap((suite) => {
    const cases = findAll(suite, 'testcase').map(({ attributes, children }) => {
      const outcomes = children.filter(({ name }) => ['failure', 'error', 'skipped'].includes(name));
      expect(outcomes.length).toBeLessThan(2);
      const [outcome] = outcomes;
      const out = children.find(({ name }) => name === 'system-out')?.text;
      return {
        ...attributes,
        suite: suite.attributes.name,
        outcome: outcome?.name ?? 'pass',
        ...outcome?.attributes,
        detail: outcome?.text,
        out,
      };
    });
    const count = (kind) => String(cases.filter(({ outcome }) => outcome === kind).length);
    expect(suite.attributes).toMatchObject({
      tests: String(cases.length),
      failures: count('failure'),
      errors: count('error'),
      skipped: count('skipped'),
    });
    return cases;
  });
}

export const outcomes = (xml) => junitCases(xml).map(({ name, outcome }) => `${name}: ${outcome}`);
