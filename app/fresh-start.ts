import { type BrowserWindow, dialog } from 'electron';
import { isDamage } from '../main/store/errors.ts';
import { setAside } from '../main/store/set-aside.ts';
import { databaseIn } from '../main/store/store.ts';
import type { Host } from '../main/wallet/host.ts';

const OFFER = `Your keys are not in it, and are unharmed.

Latchkey can set the damaged file aside and begin a new one. It carries over your names, contacts, networks and payments if they can still be read, and reads the history from the chains again. Apps must be paired again, and relay receipts that you have not saved are not carried over.`;

const NOTHING_CARRIED = `Restore a backup under Access → Keys, or turn your networks on again to find your accounts.

A payment that was under way can still land, so look at Activity before you pay again.`;

/** After a failure to open the wallet. Tells whether there is a new database to open. Any other cause is thrown. */
export async function offerFreshStart(error: unknown, window: BrowserWindow, host: Host): Promise<boolean> {
  if (!isDamage(error)) throw error;
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    title: 'Latchkey',
    message: "The wallet's database is damaged",
    detail: OFFER,
    buttons: ['Set it aside and go on', 'Quit'],
    cancelId: 1,
  });
  if (response !== 0) return false;

  const { folder, isCarriedOver } = await setAside(
    databaseIn(host.about.dataFolder),
    host.storeWorker,
    host.clock.now(),
  );
  await dialog.showMessageBox(window, {
    title: 'Latchkey',
    message: isCarriedOver ? 'Your data was carried over' : 'Only your keys could be kept',
    detail: `${isCarriedOver ? '' : `${NOTHING_CARRIED}\n\n`}The damaged file is in ${folder}.`,
    buttons: ['Go on'],
  });
  return true;
}
