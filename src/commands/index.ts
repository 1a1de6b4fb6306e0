import Compare from './compare.js';
import Convert from './convert.js';
import Link from './link.js';
import Path from './path.js';
import Print from './print.js';
import Restore from './restore.js';

// A command imports its work inside run(), so that starting one does not load the others.
export const commands = { compare: Compare, convert: Convert, link: Link, path: Path, print: Print, restore: Restore };
