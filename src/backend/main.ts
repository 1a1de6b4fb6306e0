// The program that the shell library calls, in the journal's directory: `main.cjs TOPIC ACTION ARGUMENT...`.
import { describeError } from '../io/errors.js';
import { type Action, reply } from './protocol.js';

async function run([topic = '', name = '', ...args]: readonly string[]): Promise<number> {
  try {
    // This file runs only as a CommonJS bundle, beside one bundle per topic.
    const { actions } = module.require(`./${topic}.cjs`) as { actions: Readonly<Record<string, Action>> };
    const action = actions[name];
    if (!action) throw new Error(`the backend has no action '${topic} ${name}'`);
    return await action(
      args.map((arg) => arg.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))),
    );
  } catch (error) {
    reply('error', describeError(error));
    return 1;
  }
}

void run(process.argv.slice(2)).then((status) => {
  // shell/core/backend.sh takes the 64 off again.
  process.exitCode = status === 0 ? 0 : 64 + status;
});
