import type { Known } from '../../journal/model.js';
import { escapeAttribute, escapeText } from '../markup.js';
import { termsOf, webAddressOf } from '../remarks.js';

/** The link of a known failure, with its terms. */
export function knownLink(known: Known): string {
  const [address, text, terms] = [webAddressOf(known), escapeText(known.link), termsOf(known)];
  const link = address ? `<a href="${escapeAttribute(address)}" rel="noreferrer">${text}</a>` : text;
  return link + (terms && ` <small>${escapeText(terms)}</small>`);
}
