// The lines that BeakerLib and the library print around a command.

/** Its groups are the time, the label and the text. */
export const logLine = /:: \[(.{10})\] :: \[ *(\w+) *\] :: (.*)/;

export interface Announcement {
  /** The first line of the command. */
  readonly command: string;
  /** How the line with its verdict starts. */
  readonly title: string;
}

/** Reads the text of a BEGIN line. */
export function announcementIn(text: string): Announcement {
  const [, comment, quoted = text] = /^(?:(.*) :: actually running|Running) '(.*)/.exec(text) ?? [];
  const title = comment ?? (quoted === text ? text : `Command '${quoted}`);
  return { command: quoted.replace(/'$/, ''), title };
}

/** Whether the text of a PASS or FAIL line is the verdict of that command. */
export function concludes(text: string, { title }: Announcement): boolean {
  return text === title || text.startsWith(`${title} (Expected `);
}
