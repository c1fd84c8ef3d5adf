// Loaded ahead of an app by `electron --require`. Prints a line when the window shows a text, and then the memory.
const { once } = require('node:events');
const { setTimeout: sleep } = require('node:timers/promises');
const vm = require('node:vm');
const { app } = require('electron');

const { PROBE_TEXT, PROBE_SETTLE_MS } = process.env;
process.argv.splice(process.argv.indexOf('--require'), 2);

// A launch that has lost its code cache must not pass for a measure of one that has it.
vm.Script = class extends vm.Script {
  constructor(...args) {
    super(...args);
    if (this.cachedDataRejected !== false) console.log('no code cache');
  }
};

/** Runs in the page. A task that is queued in an animation frame runs once that frame has been painted. */
function painted(text) {
  return new Promise((resolve) => {
    const look = () => {
      if (document.body.textContent.includes(text)) setTimeout(resolve);
      else requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
  });
}

app.once('browser-window-created', async (_event, window) => {
  const shown = once(window, 'show');
  await once(window.webContents, 'dom-ready');
  await window.webContents.mainFrame.executeJavaScript(`(${painted})(${JSON.stringify(PROBE_TEXT)})`);
  await shown;
  console.log('on screen');
  await sleep(Number(PROBE_SETTLE_MS));
  console.log(app.getAppMetrics().reduce((sum, { memory }) => sum + memory.workingSetSize / 1024, 0));
  app.quit();
});
