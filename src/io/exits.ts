/** How a command ended. */
export type Exit =
  | { readonly kind: 'status'; readonly status: number }
  | { readonly kind: 'signal'; readonly signal: string }
  /** It asked for a reboot. */
  | { readonly kind: 'reboot' }
  /** It could not be started, or the way to it was lost. */
  | { readonly kind: 'lost'; readonly cause: string };

export const succeeded = (exit: Exit): boolean => exit.kind === 'status' && exit.status === 0;

/** A shell gives the death of its command by a signal as 128 and the signal's number. */
export const wasKilled = (exit: Exit): boolean =>
  exit.kind !== 'status' || (exit.status > 128 && exit.status <= 128 + 64);

export function describeExit(exit: Exit): string {
  switch (exit.kind) {
    case 'status':
      return `exit status ${exit.status}`;
    case 'signal':
      return `killed by ${exit.signal}`;
    case 'lost':
      return exit.cause;
    case 'reboot':
      return 'a reboot';
  }
}

/** What a program gave as its cause: its last line, or the first that git calls fatal, since advice follows that. */
export function lastLine(text: string): string {
  const fatal = /^fatal: (.*)/m.exec(text)?.[1];
  const last = text.trim().split('\n').at(-1) ?? '';
  return fatal ?? last.trim();
}
