// The formats in which `lint` writes its findings.
import { XmlWriter } from '../formats/xml-writer.js';
import { groupBy } from '../io/collections.js';
import { collect } from '../io/output.js';
import type { Finding } from './lint.js';

function asLine({ file, line, column, severity, message, rule }: Finding): string {
  return `${file}:${line}:${column}: ${severity}: ${message} [${rule}]\n`;
}

function writeFile(xml: XmlWriter, name: string, findings: readonly Finding[]): void {
  xml.parent('file', { name }, () => {
    for (const { line, column, severity, message, rule } of findings) {
      xml.leaf('error', { line, column, severity, message, source: `burette.${rule}` });
    }
  });
}

function writeCheckstyle(xml: XmlWriter, findings: readonly Finding[]): void {
  xml.parent('checkstyle', { version: '4.3' }, () => {
    for (const [name, own] of groupBy(findings, ({ file }) => file)) writeFile(xml, name, own);
  });
}

export const findingFormats = {
  text: (findings) => findings.map(asLine).join(''),
  json: (findings) => `${JSON.stringify(findings, undefined, 2)}\n`,
  checkstyle: (findings) => collect((out) => XmlWriter.document(out, (xml) => writeCheckstyle(xml, findings))),
} as const satisfies Record<string, (findings: readonly Finding[]) => string>;
