/** Measures inside the app's own processes, so that the driver's round trips count for nothing. */

/**
 * From the press of the mouse button or the keystroke that `act` makes, to the end of the first frame in which an element
 * that fits `selector` holds `text`, and nothing says that it is loading.
 */
export async function timeToPaint({ page }, act, selector, text = '') {
  await page.evaluate(
    ([selector, text]) => {
      const isThere = () =>
        [...document.querySelectorAll(selector)].some(({ textContent }) => textContent.includes(text)) &&
        !document.querySelector('main .centred, main [aria-busy=true]');
      window.painted = new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error(`No ${selector} shows “${text}”.`)), 60_000);
        const listening = new AbortController();
        const start = ({ timeStamp }) => {
          listening.abort();
          const look = () =>
            isThere()
              ? scheduler.postTask(() => resolve(performance.now() - timeStamp), {
                  priority: 'user-blocking',
                })
              : requestAnimationFrame(look);
          requestAnimationFrame(look);
        };
        for (const type of ['pointerdown', 'input'])
          addEventListener(type, start, { capture: true, signal: listening.signal });
      });
    },
    [selector, text],
  );
  await act();
  return page.evaluate(() => window.painted);
}

/** Playwright's search for an element is heavy work for the page, so it is done beforehand. */
export async function clickOn(locator) {
  await locator.hover();
  const { x, y, width, height } = await locator.boundingBox();
  return () => locator.page().mouse.click(x + width / 2, y + height / 2);
}

/** The page's longest task during `work`. Chromium reports only those over 50 ms, so a timer looks for gaps. */
export async function longestTask({ page }, work) {
  await page.evaluate(() => {
    const gaps = { longest: 0, last: performance.now(), isOver: false };
    const beat = () => {
      gaps.longest = Math.max(gaps.longest, performance.now() - gaps.last);
      gaps.last = performance.now();
      if (!gaps.isOver) scheduler.postTask(beat, { priority: 'user-blocking', delay: 1 });
    };
    window.gaps = gaps;
    beat();
  });
  await work();
  return page.evaluate(() => Object.assign(window.gaps, { isOver: true }).longest);
}

/** The longest delay of main's event loop during `work`. */
export async function longestStall({ electron }, work) {
  const delays = await electron.evaluateHandle(() => {
    const delays = process.getBuiltinModule('perf_hooks').monitorEventLoopDelay({ resolution: 2 });
    delays.enable();
    return delays;
  });
  await work();
  return delays.evaluate((delays) => delays.disable() && delays.max / 1e6);
}

/** Of main and its workers so far, in milliseconds. */
export async function cpuTimeOf({ electron }) {
  const { user, system } = await electron.evaluate(() => process.cpuUsage());
  return (user + system) / 1000;
}

/** The working sets of all the app's processes, in megabytes. */
export function memoryOf({ electron }) {
  return electron.evaluate(({ app }) =>
    app.getAppMetrics().reduce((sum, { memory }) => sum + memory.workingSetSize / 1024, 0),
  );
}

/** One of the window's calls, timed in the page. */
export function timedCall({ page }, name) {
  return page.evaluate(async (name) => {
    const began = performance.now();
    const { value } = await window.latchkey.call(name, {});
    return { value, time: performance.now() - began };
  }, name);
}
