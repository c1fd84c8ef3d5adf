// Loaded into the app ahead of its own code. It prints the system's dialogs and takes their first button,
// and quits once the wallet is open.
setImmediate(() => {
  if (process.type !== 'browser') return;
  const { app, dialog, Menu } = require('electron');
  const show = (...texts) => require('node:fs').writeSync(1, `${texts.join('\n')}\n`);
  dialog.showErrorBox = show;
  dialog.showMessageBox = async (_window, { message, detail }) => {
    show(message, detail);
    return { response: 0 };
  };
  // The menu bar is set when the wallet has opened.
  app.once('browser-window-created', () => {
    Menu.setApplicationMenu = () => setImmediate(() => app.quit());
  });
});
