import { type BrowserWindow, ipcMain } from 'electron';
import type { Wallet } from '../main/wallet/wallet.ts';
import { CALL_CHANNEL, CHANGE_CHANNEL } from '../shared/contract/channels.ts';
import type { Reply, Topic } from '../shared/contract/index.ts';
import { toFailure } from '../shared/errors.ts';
import type { Log } from './log.ts';
import { PAGE_URL } from './page.ts';

/** Changes come in bursts, and each makes the window ask again. */
const BATCH_DELAY_MS = 30;

/** Answers the calls of the window's own page, and of nobody else. */
export function serveCalls(window: BrowserWindow, opening: Promise<Wallet>, log: Log): void {
  ipcMain.handle(
    CALL_CHANNEL,
    async ({ senderFrame }, name: unknown, input: unknown): Promise<Reply<unknown>> => {
      const isOurPage = senderFrame === window.webContents.mainFrame && senderFrame.url.startsWith(PAGE_URL);
      const wallet = isOurPage ? await opening : undefined;
      if (!wallet?.isCallName(name)) throw new Error('That call is not allowed.');
      try {
        return { ok: true, value: await wallet.call(name, input) };
      } catch (error) {
        log.failure(name, error);
        return { ok: false, failure: toFailure(error) };
      }
    },
  );
}

export function announcer(window: BrowserWindow): (topics: Topic[]) => void {
  const gathered = new Set<Topic>();
  const send = () => {
    if (!window.isDestroyed()) window.webContents.send(CHANGE_CHANNEL, [...gathered]);
    gathered.clear();
  };
  return (topics) => {
    if (gathered.size === 0) setTimeout(send, BATCH_DELAY_MS);
    for (const topic of topics) gathered.add(topic);
  };
}
