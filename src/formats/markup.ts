// Escaping for HTML, and for a test's own journal.xml, which cannot wait for xmlbuilder2 to load.
import { printable } from '../io/text.js';

const references: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};
const reference = (character: string): string => references[character] ?? character;
const plain = /^[ !#-%'-;=?-~]*$/;

export const xmlDeclaration = '<?xml version="1.0" encoding="UTF-8"?>\n';

export function escapeText(text: string): string {
  return plain.test(text) ? text : printable(text).replace(/[&<>\r]/g, reference);
}

export function escapeAttribute(text: string): string {
  return plain.test(text) ? text : printable(text).replace(/[&<>"\t\n\r]/g, reference);
}

export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

function nameAndAttributes(name: string, attributes: Attributes): string {
  let text = name;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) text += ` ${key}="${typeof value === 'string' ? escapeAttribute(value) : value}"`;
  }
  return text;
}

/** A start tag. Attributes that are undefined are left out. */
export function startTag(name: string, attributes: Attributes = {}): string {
  return `<${nameAndAttributes(name, attributes)}>`;
}

/** An element that holds text, or with no text an empty-element tag. */
export function element(name: string, attributes: Attributes, text?: string): string {
  const start = nameAndAttributes(name, attributes);
  return text === undefined ? `<${start}/>` : `<${start}>${escapeText(text)}</${name}>`;
}
