/** Runs in the page's own world before any of its scripts. The page can change all of it, so nothing here is trusted. */
import icon from '../icons/icon.svg?raw';
import { watchForHints } from './hints.ts';
import { EVENTS, emit, hear, type Reply } from './messages.ts';
import { type AskWallet, createProvider } from './provider.ts';

const waiting = new Map<string, (reply: Reply<never>) => void>();
hear<{ id: string; reply: Reply<never> }>(EVENTS.reply, ({ id, reply }) => {
  waiting.get(id)?.(reply);
  waiting.delete(id);
});
const askWallet: AskWallet = (name, input) =>
  new Promise((resolve) => {
    const id = newUuid();
    waiting.set(id, resolve);
    emit(EVENTS.call, { id, name, input });
  });

const { provider, recheck } = createProvider(askWallet, watchForHints());
addEventListener('focus', recheck);

const info = {
  uuid: newUuid(),
  name: 'Latchkey',
  icon: `data:image/svg+xml;base64,${btoa(icon)}`,
  rdns: 'org.latchkey.wallet',
};
const detail = Object.freeze({ info: Object.freeze(info), provider });
const announce = () => dispatchEvent(new CustomEvent('eip6963:announceProvider', { detail }));
addEventListener('eip6963:requestProvider', announce);
announce();

// Another wallet that comes later simply overwrites it.
if (!('ethereum' in window)) Object.assign(window, { ethereum: provider });
hear(EVENTS.preferred, () => {
  // The setter lets such a wallet load without an error.
  Reflect.defineProperty(window, 'ethereum', { configurable: true, get: () => provider, set() {} }) ||
    Reflect.set(window, 'ethereum', provider);
});

/** `crypto.randomUUID` is missing over plain HTTP. */
function newUuid(): string {
  const digit = (place: string) => (place === 'y' ? 8 + Math.random() * 4 : Math.random() * 16);
  return 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (place) =>
    Math.floor(digit(place)).toString(16),
  );
}
