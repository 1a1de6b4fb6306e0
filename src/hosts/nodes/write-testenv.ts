import { XmlWriter } from '../../formats/xml-writer.js';
import { collect } from '../../io/output.js';
import type { EnvElement } from './testenv.js';

export function formatTestenv(root: EnvElement): string {
  return collect((out) => XmlWriter.document(out, (xml) => writeElement(xml, root)));
}

function writeElement(xml: XmlWriter, { tag, attributes, children }: EnvElement): void {
  xml.parent(tag, attributes, () => {
    for (const child of children) writeElement(xml, child);
  });
}
