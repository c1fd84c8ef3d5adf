import { SignerId } from '../ids.ts';
import { takes } from './call.ts';

/** A page that is open in the user's browser. It asks `address` to sign, or, with none, for an address. */
export interface BrowserWait {
  address: SignerId | null;
}

export const browser = {
  /** Ends when the page has answered, and the address is among the wallet's keys. */
  'browser.connect': takes({}).gives<SignerId>(),
  'browser.disconnect': takes({ id: SignerId }).gives(),
  'browser.waiting': takes({}).gives<BrowserWait | null>(),
  'browser.cancel': takes({}).gives(),
};
