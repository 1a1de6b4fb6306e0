// What the scripts of the report and of the history share.

export const all = <T extends HTMLElement>(selector: string, within: ParentNode = document): T[] => [
  ...within.querySelectorAll<T>(selector),
];

export const byId = (id: string): HTMLElement => document.getElementById(id) ?? document.createElement('div');

/** Shows which of the filter's buttons holds. */
export function pressFilter(value: string): void {
  for (const button of all('[data-filter]'))
    button.setAttribute('aria-pressed', String(button.dataset.filter === value));
}

export function offerTheme(): void {
  byId('theme').addEventListener('click', () => {
    const { dataset } = document.documentElement;
    const dark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
    dataset.theme = dark ? 'light' : 'dark';
  });
  byId('theme').hidden = false;
}
