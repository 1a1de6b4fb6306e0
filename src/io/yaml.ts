import { type DocumentOptions, LineCounter, parseAllDocuments, type SchemaOptions, visit } from 'yaml';
import { blaming, InputError } from './errors.js';

export type Mapping = Readonly<Record<string, unknown>>;

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Every document in a YAML text. An error is one line, with the file and the line number. With `tagKey`, the `!Tag` of a map becomes its value under that key. */
export function parseYamlDocuments(
  text: string,
  file: string,
  { tagKey, ...options }: SchemaOptions & DocumentOptions & { tagKey?: string } = {},
): unknown[] {
  const lineCounter = new LineCounter();
  return blaming(file, () =>
    parseAllDocuments(text, { merge: true, logLevel: 'silent', prettyErrors: false, lineCounter, ...options }).map(
      (document): unknown => {
        const [error] = document.errors;
        if (error)
          throw new InputError(
            file,
            `line ${lineCounter.linePos(error.pos[0]).line}: not valid YAML: ${error.message}`,
          );
        if (tagKey) {
          visit(document, {
            Map: (_, node) => {
              if (node.tag?.startsWith('!')) node.set(tagKey, node.tag.slice(1));
            },
          });
        }
        return document.toJS() as unknown;
      },
    ),
  );
}

/** The first document in a YAML text. */
export function parseYaml(text: string, file: string, options?: SchemaOptions & DocumentOptions): unknown {
  return parseYamlDocuments(text, file, options)[0];
}
