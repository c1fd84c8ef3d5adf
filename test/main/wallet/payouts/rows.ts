import { fromHex } from '../../../../shared/bytes.ts';
import { isPost } from '../../../support/payouts.ts';

export const HOUR = 3_600_000;
/** Room for two key-signed payments, and not for three. */
export const SMALL = { max_transaction_size: 760 };
export const sheet = (to, ...amounts) => amounts.map((amount) => `${to}\t${amount}`).join('\n');
export const units = (...tokens) => tokens.map((each) => BigInt(each) * 1_000_000n);
export const dangers = ({ warnings }) =>
  warnings.filter(({ severity }) => severity === 'danger').map(({ message }) => message);
export const evmKey = async (wallet) => [0, [['A', 'T'], fromHex(await wallet.newKey('evm'))], null];

/** Keeps the wallet's posts from the chain until they are let go. */
export function holdPosts(wallet) {
  const held = Promise.withResolvers();
  wallet.intercept = (url, init, pass) => (isPost(url, init) ? held.promise.then(pass) : pass());
  return held;
}
