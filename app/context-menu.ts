import { type ContextMenuParams, Menu } from 'electron';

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
