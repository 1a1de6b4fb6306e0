import { type Command, Help as StandardHelp } from '@oclif/core';

/** What nearly every user needs, in the order of that. */
const everyday = ['run', 'print', 'convert', 'history', 'path', 'new'];

/** Lists the everyday commands before the others. */
export class Help extends StandardHelp {
  protected override formatCommands(commands: Command.Loadable[]): string {
    const first = everyday.flatMap((id) => commands.filter((command) => command.id === id));
    const others = commands.filter((command) => !first.includes(command));
    return `${super.formatCommands(first)}\n\n${super.formatCommands(others).replace('COMMANDS', 'MORE COMMANDS')}`;
  }
}
