import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// This module and the backend's bundle both lie directly in dist/.
export const packageRoot = fileURLToPath(new URL('..', import.meta.url));
export const shellDirectory = join(packageRoot, 'shell');
/** The file that a test sources. */
export const libraryPath = join(shellDirectory, 'beakerlib.sh');
export const templateDirectory = join(packageRoot, 'xslt');
