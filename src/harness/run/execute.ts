// Runs the test itself, and again after each reboot that it asks for.
import { causeOf } from '../../io/errors.js';
import type { Ending, Outcome } from '../evidence/ending.js';
import type { Setting } from './setting.js';
import { type Stage, supervise } from './supervise.js';

const mostReboots = 100;
const rebootCounters = ['REBOOTCOUNT', 'TMT_REBOOT_COUNT', 'RSTRNT_REBOOTCOUNT', 'BURETTE_REBOOT_COUNT'];

export async function execute(stage: Stage, setting: Setting): Promise<Ending> {
  const start = Date.now();
  const outcome = await runAcrossReboots(stage, setting);
  return { ...outcome, start, end: Date.now() };
}

async function runAcrossReboots(stage: Stage, { test, interrupt }: Setting): Promise<Outcome> {
  const command = { words: test.command, seconds: test.timeout, signal: interrupt, isTest: true };
  let secondsUsed = 0;
  for (let reboots = 0; ; reboots++) {
    const began = performance.now();
    const environment = Object.fromEntries(rebootCounters.map((name) => [name, String(reboots)]));
    const { exit, stop } = await supervise(stage, { ...command, secondsUsed, environment });
    if (exit.kind !== 'reboot' || stop) return { exit, stop };
    secondsUsed += (performance.now() - began) / 1000;
    try {
      if (reboots >= mostReboots) throw new Error(`it asked for more than ${mostReboots} reboots`);
      // If the host never comes back, this is what there is.
      await stage.place.collect();
      await stage.place.reboot(interrupt);
    } catch (error) {
      return { exit, stop: { kind: 'not-resumed', cause: causeOf(error) } };
    }
  }
}
