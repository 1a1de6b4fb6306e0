// The script of a history's page: the filter, the window of the matrix, and the details of a test.
import type { PageData } from '../history/page/data.js';
import { drawDetails } from '../history/page/details.js';
import { drawMatrix, firstView, matchingRows, rowsInView, runsInView, type View } from '../history/page/matrix.js';
import { all, byId, offerTheme, pressFilter } from './page.js';

const data = JSON.parse(byId('data').textContent) as PageData;
const mostRuns = Math.max(...data.tracks.map(({ runs }) => runs.length));
let view = firstView;

function show(change: Partial<View>): void {
  view = { ...view, ...change };
  const { skippedRows, skippedRuns } = view;
  const rows = matchingRows(data, view);
  const end = Math.min(rows.length, skippedRows + rowsInView);
  byId('matrix').innerHTML = drawMatrix(data, rows, view);
  byId('status').textContent = rows.length > rowsInView ? `${skippedRows + 1} to ${end} of ${rows.length}` : '';
  pressFilter(view.filter);
  const isPossible = {
    older: skippedRuns + runsInView < mostRuns,
    newer: skippedRuns > 0,
    previous: skippedRows > 0,
    next: end < rows.length,
  };
  for (const [id, possible] of Object.entries(isPossible)) byId(id).toggleAttribute('disabled', !possible);
}

function openDetails(target: Element): void {
  const row = data.rows[Number(target.closest<HTMLElement>('[data-row]')?.dataset.row)];
  if (!row) return;
  const run = target.closest<HTMLElement>('[data-run]')?.dataset.run;
  const dialog = byId('details') as HTMLDialogElement;
  const [content] = all(':scope > div', dialog);
  if (content) content.innerHTML = drawDetails(data, row, view, run === undefined ? undefined : Number(run));
  dialog.showModal();
}

const moves: Record<string, () => Partial<View>> = {
  older: () => ({ skippedRuns: view.skippedRuns + runsInView }),
  newer: () => ({ skippedRuns: view.skippedRuns - runsInView }),
  previous: () => ({ skippedRows: view.skippedRows - rowsInView }),
  next: () => ({ skippedRows: view.skippedRows + rowsInView }),
};
for (const [id, move] of Object.entries(moves)) byId(id).addEventListener('click', () => show(move()));
for (const button of all('[data-filter]')) {
  button.addEventListener('click', () => show({ filter: button.dataset.filter ?? 'all', skippedRows: 0 }));
}
const search = byId('search') as HTMLInputElement;
search.addEventListener('input', () => show({ query: search.value.trim().toLowerCase(), skippedRows: 0 }));
byId('matrix').addEventListener('click', ({ target }) => openDetails(target as Element));
byId('controls').hidden = false;
offerTheme();
show({});
