import { app } from 'electron';

/** The `appId` of electron-builder.yml, which the Windows installer gives to the shortcut. */
const APP_ID = 'org.latchkey.wallet';

/** Says who the program is to the system, and sees that the system tells no server who the user is. */
export function setIdentity(platform: NodeJS.Platform): void {
  // Under another id, notifications and the taskbar button would not belong to the shortcut.
  if (platform === 'win32') app.setAppUserModelId(APP_ID);
  // Electron would give any node that asks the first certificate in the system's store, which names the user.
  app.on('select-client-certificate', (event, _page, _url, _certificates, choose) => {
    event.preventDefault();
    choose();
  });
}
