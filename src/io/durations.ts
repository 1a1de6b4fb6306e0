// Lengths of time, as people write and read them.
import dayjs from 'dayjs';
import duration from 'dayjs/plugin/duration.js';

dayjs.extend(duration);

const secondsIn = (unit: 'minute' | 'hour' | 'day'): number => dayjs.duration(1, unit).asSeconds();
const units = { '': 1, s: 1, m: secondsIn('minute'), h: secondsIn('hour'), d: secondsIn('day') };

/** Seconds, from `90`, `5m` or `1h 30m`, with fmf's `*2` to multiply. */
export function parseDuration(text: string): number {
  const { seconds, factor } = termsOf(text);
  return seconds * factor > 0 ? seconds * factor : refuse(text);
}

/** The same as fmf counts it: a sum of zero stands for five minutes, and the product is rounded up. */
export function parseFmfDuration(text: string): number {
  const { seconds, factor } = termsOf(text);
  return factor > 0 ? Math.ceil((seconds || 300) * factor) : refuse(text);
}

function termsOf(text: string): { seconds: number; factor: number } {
  const terms = [...text.matchAll(/\s*(\*?)\s*(\d+(?:\.\d+)?)\s*([smhd]?)\s*/gy)];
  let seconds = 0;
  let factor = 1;
  for (const [, isFactor, number, unit = ''] of terms) {
    if (isFactor) factor *= Number(number);
    else seconds += Number(number) * units[unit as keyof typeof units];
  }
  const isWhole = terms.map(([term]) => term).join('') === text;
  return isWhole ? { seconds, factor } : refuse(text);
}

function refuse(text: string): never {
  throw new Error(`'${text}' is not a duration, such as 90, 5m or 1h 30m`);
}

/** `0.25s`, `12s`, `3m 20s` or `26h 5m`. */
export function formatDuration(milliseconds: number): string {
  if (milliseconds < 10_000) return `${Math.round(milliseconds / 10) / 100}s`;
  const length = dayjs.duration(Math.round(milliseconds / 1000), 'seconds');
  if (length.asMinutes() < 2) return `${length.asSeconds()}s`;
  if (length.asHours() < 2) return `${Math.floor(length.asMinutes())}m ${length.seconds()}s`;
  return `${Math.floor(length.asHours())}h ${length.minutes()}m`;
}
