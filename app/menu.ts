import { app, type ContextMenuParams, Menu, type MenuItemConstructorOptions } from 'electron';

export function applicationMenu(): Menu {
  const forDevelopers: MenuItemConstructorOptions[] = [{ role: 'reload' }, { role: 'toggleDevTools' }];
  return Menu.buildFromTemplate([
    { role: process.platform === 'darwin' ? 'appMenu' : 'fileMenu' },
    { role: 'editMenu' },
    {
      label: 'View',
      submenu: [
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
        ...(app.isPackaged ? [] : forDevelopers),
      ],
    },
    { role: 'windowMenu' },
  ]);
}

/** What a right click offers. */
export function editingMenu({ isEditable, selectionText }: ContextMenuParams): Menu | undefined {
  if (isEditable) {
    return Menu.buildFromTemplate([
      { role: 'cut' },
      { role: 'copy' },
      { role: 'paste' },
      { role: 'selectAll' },
    ]);
  }
  return selectionText ? Menu.buildFromTemplate([{ role: 'copy' }]) : undefined;
}
