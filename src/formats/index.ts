import { collect, type Sink } from '../io/output.js';
import { mergeJournals } from '../journal/merge.js';
import type { Journal } from '../journal/model.js';
import { plain } from './colour.js';
import { writeAnnotations } from './github.js';
import { writeHtml } from './html/index.js';
import { writeJson } from './json.js';
import { writeJunit } from './junit.js';
import { writeMarkdown } from './markdown.js';
import type { WriteOptions } from './options.js';
import { writeTap } from './tap.js';
import { writeView } from './view.js';
import { writeXml } from './xml.js';

export type Writer = (journals: readonly Journal[], out: Sink, options?: WriteOptions) => void;

export const writers = {
  junit: writeJunit,
  tap: writeTap,
  json: writeJson,
  html: writeHtml,
  xml: (journals, out) => writeXml(mergeJournals(journals), out),
  markdown: writeMarkdown,
  github: writeAnnotations,
  text: (journals, out, options) => writeView(journals, { out, paint: options?.paint ?? plain }),
} as const satisfies Record<string, Writer>;

export type Format = keyof typeof writers;

/** The journals as one document. */
export function render(journals: readonly Journal[], format: Format, options?: WriteOptions): string {
  const write: Writer = writers[format];
  return collect((out) => write(journals, out, options));
}
