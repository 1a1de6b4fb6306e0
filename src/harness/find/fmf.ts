// Turns the tests of an fmf tree into those of the harness.
import { basename, join } from 'node:path';
import { adjust } from '../../fmf/adjust.js';
import type { Context } from '../../fmf/context.js';
import { isRoot } from '../../fmf/roots.js';
import { type FmfTest, isTest, testOf } from '../../fmf/tests.js';
import { broken, type Node, readTree } from '../../fmf/tree.js';
import { isFile } from '../../io/input.js';
import { makeTest, type Test } from '../test.js';
import type { Naming } from './naming.js';
import { commandFor } from './scripts.js';
import type { FmfPart } from './walk.js';

export function testsOfPart(part: FmfPart, naming: Naming, context: Context): Test[] {
  const asked = readTree(part.root, part.folder).filter((node) => node.counts && isAskedFor(node, part));
  const nodes = asked.map((node) => adjust(node, context)).filter(isTest);
  if (isRoot(part.root)) return nodes.map((node) => testOfNode(node, context));
  // With no `.fmf`, tests are named and copied as scripts are.
  return nodes.map((node) => {
    const name = naming.nameOf(join(node.root, node.name, '.').replace(/(?<=.)\/$/, ''));
    return testOfNode({ ...node, name, root: naming.rootOf(node.folder) }, context);
  });
}

function isAskedFor({ name, source }: Node, { root, folder, file }: FmfPart): boolean {
  // A main.fmf stands for what it defines itself, and any other file or folder for all below its node.
  if (file && basename(file) === 'main.fmf') return source === file;
  const own = (file?.replace(/\.fmf$/, '') ?? folder).slice(root.length);
  return name === own || name.startsWith(`${own}/`);
}

/** `node` is adjusted already. One that is broken gives a test with that error. */
export function testOfNode(node: Node, context: Context): Test {
  const { name, source, root, folder } = node;
  const base = { name, aliases: [basename(name), name.replace(/^\//, '')], source, root, directory: folder };
  if (node.error !== undefined) return makeTest({ ...base, error: node.error });
  try {
    return makeTest({ ...base, ...fieldsOf(testOf(node), name, context) });
  } catch (error) {
    return makeTest({ ...base, error: broken(node, error).error });
  }
}

function fieldsOf(test: FmfTest, name: string, context: Context): Partial<Test> {
  const { directory, environment, order, tags, requires, recommends, libraries, skip, unsupported } = test;
  const { framework, result, files } = test;
  return {
    ...{ directory, environment, order, tags, requires, recommends, libraries, skip, unsupported },
    command: commandOf(test),
    timeout: test.duration,
    metadata: { ...test.data, name },
    fmf: { name, framework, result, files, context },
  };
}

/** A script of the test's own is started directly, so that it need not be executable. */
function commandOf({ code, directory, framework }: FmfTest): string[] {
  const isScript = /^\.\/[\w.-]+$/.test(code) && isFile(join(directory, code));
  if (isScript) return commandFor(join(directory, code));
  return framework === 'shell' ? ['bash', '-eo', 'pipefail', '-c', code] : ['bash', '-c', code];
}
