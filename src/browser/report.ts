// The script of the HTML report: filter, search and theme. The page is whole without it.
import { all, byId, offerTheme, pressFilter } from './page.js';

const logLine = /^(\S{8}) (\S+ *) (.*)$/s;
const mostMatches = 500;

function make(tag: string, className: string, ...content: (string | Node)[]): HTMLElement {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...content);
  return element;
}

/** The entries in the text of a log. The further lines of an entry are indented. */
const entriesIn = (text: string): string[] => text.replace(/\n$/, '').split(/\n(?! )/);

function highlight(text: string, query: string): (string | Node)[] {
  const at = query ? text.toLowerCase().indexOf(query) : -1;
  return at < 0
    ? [text]
    : [text.slice(0, at), make('mark', '', text.slice(at, at + query.length)), text.slice(at + query.length)];
}

function drawEntry(entry: string, query = ''): HTMLElement {
  const [, clock = '', label = '', text = entry] = logLine.exec(entry) ?? [];
  return make(
    'span',
    'line',
    make('i', '', clock),
    ' ',
    make('b', label.trim().replace(/\W/g, ''), label),
    ' ',
    ...highlight(text, query),
    '\n',
  );
}

function colourWhenSeen(): void {
  const observer = new IntersectionObserver((sightings) => {
    for (const { target } of sightings.filter(({ isIntersecting }) => isIntersecting)) {
      observer.unobserve(target);
      target.replaceChildren(...entriesIn(target.textContent).map((entry) => drawEntry(entry)));
    }
  });
  document.addEventListener(
    'toggle',
    ({ target }) => {
      for (const block of all(':scope > [data-plain]', target as HTMLElement)) {
        block.removeAttribute('data-plain');
        observer.observe(block);
      }
    },
    true,
  );
}

interface Fold {
  readonly element: HTMLDetailsElement;
  readonly name: string;
  readonly wasOpen: boolean;
  log?: { readonly text: string; readonly lower: string };
}

const foldOf = (element: HTMLDetailsElement): Fold => ({
  element,
  name: element.querySelector(':scope > summary .name')?.textContent.toLowerCase() ?? '',
  wasOpen: element.open,
});
const tests = all<HTMLDetailsElement>('.test').map((test) => ({
  ...foldOf(test),
  phases: all<HTMLDetailsElement>('.phase', test).map(foldOf),
}));
let filter = 'all';
let searched = false;

function passesFilter({ element }: Fold): boolean {
  const result = element.dataset.result ?? '';
  return filter === 'all' || filter === result || (filter === 'bad' && result !== 'PASS' && result !== 'SKIP');
}

function matchesIn(phase: Fold, query: string): string[] {
  if (!phase.log) {
    const text = all('.log', phase.element)
      .map((block) => block.textContent)
      .join('');
    phase.log = { text, lower: text.toLowerCase() };
  }
  return phase.log.lower.includes(query)
    ? entriesIn(phase.log.text).filter((entry) => entry.toLowerCase().includes(query))
    : [];
}

/** What the search has found so far. */
interface Counts {
  phases: number;
  lines: number;
}

/** A search opens what has a match. Once it is cleared, each fold is as it was at first. */
function setOpen(fold: Fold, query: string, hasMatch: boolean): void {
  if (query) fold.element.open = hasMatch;
  else if (searched) fold.element.open = fold.wasOpen;
}

function updatePhase(phase: Fold, test: Fold, query: string, counts: Counts): void {
  const { element } = phase;
  const matches = query && passesFilter(phase) ? matchesIn(phase, query) : [];
  const shown = matches.slice(0, Math.max(0, mostMatches - counts.lines));
  const isFound = matches.length > 0 || phase.name.includes(query) || test.name.includes(query);
  element.hidden = !passesFilter(phase) || !isFound;
  element.classList.toggle('searched', shown.length > 0);
  if (shown.length > 0) element.append(make('pre', 'matches', ...shown.map((entry) => drawEntry(entry, query))));
  setOpen(phase, query, shown.length > 0);
  counts.lines += matches.length;
  counts.phases += Number(!element.hidden);
}

function describeCounts({ phases, lines }: Counts, query: string): string {
  const count = (number: number, noun: string): string =>
    `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
  if (!query) return filter === 'all' ? '' : count(phases, 'phase');
  const limit = lines > mostMatches ? ` (the first ${mostMatches} are shown)` : '';
  return `${count(lines, 'line')}${limit} in ${count(phases, 'phase')}`;
}

function update(): void {
  const query = (byId('search') as HTMLInputElement).value.trim().toLowerCase();
  const counts = { phases: 0, lines: 0 };
  for (const old of all('.matches')) old.remove();
  for (const test of tests) {
    for (const phase of test.phases) updatePhase(phase, test, query, counts);
    const hasPhase = test.phases.some(({ element }) => !element.hidden);
    test.element.hidden = !hasPhase && !(passesFilter(test) && test.name.includes(query));
    setOpen(test, query, hasPhase);
  }
  searched = query !== '';
  byId('status').textContent = describeCounts(counts, query);
}

function setFilter(value: string): void {
  filter = value;
  pressFilter(value);
  update();
}

/** A link may lead to a phase that is folded away, or filtered out. */
function reveal(id: string): void {
  const target = document.getElementById(id);
  if (target?.closest('[hidden], .searched')) {
    (byId('search') as HTMLInputElement).value = '';
    setFilter('all');
  }
  for (let fold = target?.closest('details'); fold; fold = fold.parentElement?.closest('details')) fold.open = true;
  target?.scrollIntoView();
}

let timer: number | undefined;
byId('search').addEventListener('input', () => {
  clearTimeout(timer);
  timer = setTimeout(update, 120);
});
for (const button of all('[data-filter]'))
  button.addEventListener('click', () => setFilter(button.dataset.filter ?? 'all'));
for (const link of all<HTMLAnchorElement>('a[href^="#"]'))
  link.addEventListener('click', () => reveal(link.hash.slice(1)));
byId('controls').hidden = false;
offerTheme();
colourWhenSeen();
reveal(location.hash.slice(1));
