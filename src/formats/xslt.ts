import { join, resolve } from 'node:path';
import { execa } from 'execa';
import { causeOf, errorCode, InputError } from '../io/errors.js';
import { describeExit } from '../io/exits.js';
import { isFile, readText } from '../io/input.js';
import { exitOf } from '../io/programs.js';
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
  const result = process.env.BURETTE_XSLT === 'builtin' ? undefined : await runXsltproc(xml, template);
  if (result) return result;
  try {
    const { transformBuiltin } = await import('./xslt-builtin.js');
    return Buffer.from(await transformBuiltin(xml, stylesheet, template));
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(template, `the template failed: ${causeOf(error)}`);
  }
}

/** Gives nothing if xsltproc is not installed. */
async function runXsltproc(xml: string, template: string): Promise<Buffer | undefined> {
  const args = ['--nonet', '--novalid', '--nowrite', '--nomkdir', '--huge', resolve(template), '-'];
  const options = {
    input: xml,
    encoding: 'buffer',
    stripFinalNewline: false,
    maxBuffer: 2 ** 31,
    reject: false,
  } as const;
  const ended = await execa('xsltproc', args, options);
  if (errorCode(ended) === 'ENOENT') return undefined;
  if (ended.exitCode === 0) return Buffer.from(ended.stdout);
  const complaint = Buffer.from(ended.stderr).toString().trim().split('\n').slice(0, 2).join(' ');
  throw new InputError(template, `the template failed: ${complaint || describeExit(exitOf(ended, 'xsltproc'))}`);
}
