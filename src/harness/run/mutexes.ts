// The locks of one PARALLEL_WITH group. shell/harness/mutex.sh is the other side.
import { ownProcess } from '../../hosts/fresh/layout.js';
import { machineAction, type Place, type Running } from '../../hosts/host.js';
import type { Test } from '../test.js';

interface Request {
  readonly test: Test;
  readonly action: string;
  readonly name: string;
  readonly answer: (text: string) => void;
}

export class Mutexes {
  /** The holder of each lock that exists. */
  private readonly locks = new Map<string, Test | undefined>();
  private readonly waiting = new Set<Request>();
  /** Whether each test that has ended had failed. */
  private readonly ended = new Map<Test, boolean>();
  private readonly listeners: Running[] = [];
  private readonly arrived = new Set<Test>();
  private allHere = (): void => undefined;
  private readonly together = new Promise<void>((resolve) => {
    this.allHere = resolve;
  });

  constructor(private readonly tests: readonly Test[]) {}

  /** Listens to a test's requests, and waits until all the others are ready to start too. */
  join(test: Test, place: Place): Promise<void> {
    const folder = `${place.home}/.mutexes`;
    let pending = '';
    const listener = place.start(['tail', '-n', '+1', '-f', `${folder}/requests`], ownProcess, (bytes) => {
      const lines = (pending + bytes.toString()).split('\n');
      pending = lines.pop() ?? '';
      for (const [id = '', action = '', limit, name = ''] of lines.map((line) => line.split('\t'))) {
        if (!/^[\d.]+$/.test(id)) continue;
        const reply = (text: string): void =>
          void place.start(machineAction(place, 'answer', `${folder}/${id}`, text), {}, () => undefined);
        this.request(test, action, name, Number(limit), reply);
      }
    });
    this.listeners.push(listener);
    this.arrive(test);
    return this.together;
  }

  private arrive(test: Test): void {
    if (this.arrived.add(test).size === this.tests.length) this.allHere();
  }

  request(test: Test, action: string, name: string, seconds: number, reply: (text: string) => void): void {
    const timer = setTimeout(
      () => request.answer(`it timed out after ${seconds} seconds`),
      Math.min(seconds, 2e6) * 1000,
    ).unref();
    const request: Request = {
      test,
      action,
      name,
      answer: (text) => {
        clearTimeout(timer);
        if (this.waiting.delete(request)) reply(text);
      },
    };
    this.waiting.add(request);
    this.settle();
  }

  leave(test: Test, failed: boolean): void {
    this.ended.set(test, failed);
    for (const request of this.waiting) if (request.test === test) this.waiting.delete(request);
    this.arrive(test);
    this.settle();
  }

  /** Answers the oldest request that can be answered, and again, as that may let an earlier one through. */
  private settle(): void {
    for (const request of this.waiting) {
      const answer = this.decide(request);
      if (answer === undefined) continue;
      request.answer(answer);
      this.settle();
      return;
    }
  }

  /** As in openQA, a lock that does not exist counts as locked, and unlocking somebody else's waits until it is free. */
  private decide({ test, action, name }: Request): string | undefined {
    if (action === 'create' && !this.locks.has(name)) this.locks.set(name, undefined);
    if (action === 'create') return 'ok';
    const holder = this.locks.get(name);
    if (this.locks.has(name) && (holder ?? test) === test) {
      this.locks.set(name, action === 'lock' ? test : undefined);
      return 'ok';
    }
    if (holder) return this.ended.has(holder) ? `its holder '${holder.name}' has ended` : undefined;
    return this.whyNeverCreated(test);
  }

  private whyNeverCreated(test: Test): string | undefined {
    const partners = this.tests.filter((other) => other !== test);
    const dead =
      partners.find((other) => this.ended.get(other)) ??
      (partners.every((other) => this.ended.has(other)) ? partners[0] : undefined);
    return dead && `the partner '${dead.name}' has ended without creating it`;
  }

  async close(): Promise<void> {
    await Promise.all(this.listeners.map((listener) => listener.stop()));
  }
}
