import fc from 'fast-check';
import { closeSandbox, openSandbox } from './sandbox.js';

fc.configureGlobal({ seed: Number(process.env.SEED ?? 20_261_220), numRuns: 200 });
beforeEach(openSandbox);
afterEach(closeSandbox);
