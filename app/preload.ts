import { contextBridge, ipcRenderer } from 'electron';
import {
  CALL_CHANNEL,
  CHANGE_CHANNEL,
  isCallName,
  type Topic,
  type WindowApi,
} from '../shared/contract/index.ts';

const api: WindowApi = {
  async call(name, input) {
    if (!isCallName(name)) throw new Error('There is no such call.');
    return ipcRenderer.invoke(CALL_CHANNEL, name, input);
  },
  onChange(listener) {
    const forward = (_event: unknown, topics: Topic[]) => listener(topics);
    ipcRenderer.on(CHANGE_CHANNEL, forward);
    return () => void ipcRenderer.off(CHANGE_CHANNEL, forward);
  },
};

contextBridge.exposeInMainWorld('latchkey', api);
