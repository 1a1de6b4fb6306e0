import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { causeOf, errorCode, InputError } from '../io/errors.js';
import { isFile, readText } from '../io/input.js';
import { templateDirectory } from '../paths.js';

/** A template by its path, or by its name in the package's xslt folder. */
export function findTemplate(name: string): string {
  const shipped = join(templateDirectory, name);
  return !name.includes('/') && !isFile(name) && isFile(shipped) ? shipped : name;
}

/**
 * Applies an XSLT 1.0 template to a document. xsltproc does it where it is installed, because it knows all of XSLT and
 * is much faster; elsewhere, or with BURETTE_XSLT=builtin, the processor that comes with the package does.
 */
export async function transform(xml: string, template: string): Promise<Buffer> {
  const stylesheet = readText(template);
  const result = process.env.BURETTE_XSLT === 'builtin' ? undefined : runXsltproc(xml, template);
  if (result) return result;
  try {
    const { transformBuiltin } = await import('./xslt-builtin.js');
    return Buffer.from(await transformBuiltin(xml, stylesheet, template));
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(template, `the template failed: ${causeOf(error)}`);
  }
}

function runXsltproc(xml: string, template: string): Buffer | undefined {
  const options = ['--nonet', '--novalid', '--nowrite', '--nomkdir', '--huge'];
  const { error, status, stdout, stderr } = spawnSync('xsltproc', [...options, resolve(template), '-'], {
    input: xml,
    maxBuffer: 2 ** 31,
  });
  if (errorCode(error) === 'ENOENT') return undefined;
  if (status === 0) return stdout;
  const cause = stderr.toString().trim().split('\n').slice(0, 2).join(' ') || causeOf(error ?? `status ${status}`);
  throw new InputError(template, `the template failed: ${cause}`);
}
