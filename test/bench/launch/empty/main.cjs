const { app, BrowserWindow } = require('electron');

app.setPath('userData', process.env.LATCHKEY_HOME);
app.whenReady().then(() => {
  const window = new BrowserWindow({ width: 1180, height: 780, show: false, autoHideMenuBar: true });
  window.once('ready-to-show', () => window.show()).loadFile('index.html');
});
