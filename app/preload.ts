import { contextBridge, ipcRenderer } from 'electron';
import { CALL_CHANNEL, CHANGE_CHANNEL } from '../shared/contract/channels.ts';
import type { CallName, Topic, WindowApi } from '../shared/contract/index.ts';

/** The build reads these from the contract, whose schemas would hold up the page. */
declare const CALL_NAMES: CallName[];

const api: WindowApi = {
  async call(name, input) {
    if (!CALL_NAMES.includes(name)) throw new Error('There is no such call.');
    return ipcRenderer.invoke(CALL_CHANNEL, name, input);
  },
  onChange(listener) {
    const forward = (_event: unknown, topics: Topic[]) => listener(topics);
    ipcRenderer.on(CHANGE_CHANNEL, forward);
    return () => void ipcRenderer.off(CHANGE_CHANNEL, forward);
  },
};

contextBridge.exposeInMainWorld('latchkey', api);
