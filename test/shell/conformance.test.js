import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { needs } from '../support/needs.js';
import { library, root, run } from '../support/sandbox.js';

const folder = join(root, 'test/conformance');
const groups = ['core', 'strict-core', 'helpers', 'strict-helpers'];

for (const group of groups) {
  for (const file of readdirSync(join(folder, group)).filter((name) => name.endsWith('.sh'))) {
    const name = `${group}/${file.slice(0, -3)}`;
    needs('xmllint', ...(name.includes('debian') ? ['debian'] : []))(name, () => {
      // In UTF-8 this case's own grep takes half of the minute after which the runner kills it.
      const env = name.endsWith('/parallel-asserts') ? { LANG: 'C' } : {};
      expect(run(['bash', join(folder, 'run'), library, name], { env }).stdout).toBe('1 passed, 0 failed\n');
    });
  }
}
