import { pathToFileURL } from 'node:url';
import { launchBrowser } from '../test/support/browser.js';

/** A page freezes for as long as one task keeps its main thread. Gives the longest, in milliseconds, while it opens and is used. */
export async function longestPause(file, use) {
  const browser = await launchBrowser();
  const page = await browser.newPage();
  await page.addInitScript(() => {
    let last = performance.now();
    globalThis.longest = 0;
    setInterval(() => {
      globalThis.longest = Math.max(globalThis.longest, performance.now() - last);
      last = performance.now();
    }, 5);
  });
  await page.goto(pathToFileURL(file).href);
  await use(page);
  const longest = await page.evaluate('longest');
  await browser.close();
  return longest;
}
