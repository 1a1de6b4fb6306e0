import { collect, type Sink } from '../io/output.js';
import type { Journal } from '../journal/model.js';
import { plain } from './colour.js';
import { writeJunit } from './junit.js';
import type { WriteOptions } from './options.js';
import { writeText } from './text.js';
import { writeXml } from './xml.js';

export type Writer = (journals: readonly Journal[], out: Sink, options?: WriteOptions) => void;

export const writers = {
  junit: writeJunit,
  xml: (journals, out) => {
    for (const journal of journals) writeXml(journal, out);
  },
  text: (journals, out, options) => {
    for (const journal of journals) writeText(journal, { out, paint: options?.paint ?? plain });
  },
} as const satisfies Record<string, Writer>;

export type Format = keyof typeof writers;

/** The journals as one document. */
export function render(journals: readonly Journal[], format: Format, options?: WriteOptions): string {
  const write: Writer = writers[format];
  return collect((out) => {
    write(journals, out, options);
  });
}
