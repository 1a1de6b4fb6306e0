// A line of values over the runs, as SVG.
import { scaleLinear } from 'd3-scale';
import { fills } from '../../formats/html/fills.js';
import { escapeAttribute, escapeText } from '../../formats/markup.js';
import type { Measured, Row } from './data.js';

const box = { width: 340, height: 130, left: 46, right: 332, top: 8, bottom: 108 };
const line = '#3b82f6';

/** All that can be plotted of a test. */
export function measuredOf({ seconds, metrics }: Row): Measured[] {
  return [{ name: 'seconds', values: seconds }, ...metrics];
}

/** `runs` has the name of each. `isWorse` marks the last value. */
export function drawPlot({ name, values }: Measured, runs: readonly string[], isWorse = false): string {
  const points = values.flatMap((value, run) => (value === null ? [] : { run, value }));
  const last = points.at(-1);
  if (!last) return '';
  const low = points.reduce((least, { value }) => Math.min(least, value), 0);
  const high = points.reduce((most, { value }) => Math.max(most, value), 0);
  const x = scaleLinear([0, Math.max(1, values.length - 1)], [box.left, box.right]);
  const y = scaleLinear([low, high === low ? 1 : high], [box.bottom, box.top]).nice(3);
  const format = y.tickFormat(3, high - low >= 10_000 ? '~s' : undefined);

  const label = (left: number, top: number, anchor: string, text: string): string =>
    `<text x="${left}" y="${top.toFixed(1)}" text-anchor="${anchor}" font-size="10" fill="${fills.SKIP}">${escapeText(text.slice(-24))}</text>`;
  const grid = y.ticks(3).map((tick) => {
    const rule = `<path d="M${box.left} ${y(tick).toFixed(1)}H${box.right}" stroke="${fills.SKIP}" stroke-opacity="0.25"/>`;
    return rule + label(box.left - 5, y(tick) + 3, 'end', format(tick));
  });
  const path = points.map(({ run, value }) => `${x(run).toFixed(1)},${y(value).toFixed(1)}`).join(' ');
  const shapes = [
    ...grid,
    label(box.left, box.height - 7, 'start', runs[0] ?? ''),
    runs.length > 1 ? label(box.right, box.height - 7, 'end', runs.at(-1) ?? '') : '',
    `<polyline points="${path}" fill="none" stroke="${line}" stroke-width="1.5"/>`,
    `<circle cx="${x(last.run).toFixed(1)}" cy="${y(last.value).toFixed(1)}" r="3" fill="${isWorse ? fills.FAIL : line}"/>`,
  ];
  return `<figure><figcaption>${escapeText(name)} <b>${last.value}</b></figcaption>
<svg width="${box.width}" viewBox="0 0 ${box.width} ${box.height}" role="img" aria-label="${escapeAttribute(name)}">${shapes.join('')}</svg></figure>\n`;
}
