/** The only part that reaches the wallet. The browser stops it when idle, so it keeps nothing in memory. */
import type { Results, WireError, WireTicket } from '../../shared/bridge.ts';
import type { Frame } from '../../shared/extension.ts';
import { BridgeClient, isUnreachable } from '../provider/bridge-client.ts';
import { BridgeError } from '../provider/errors.ts';
import { type PopupCall, readSettings, type SiteCall, type Status, saveSettings } from './messages.ts';

const SITE_CALLS = ['accounts', 'connect', 'disconnect', 'sign', 'wait', 'cancel'];
const ADVICE: Partial<Record<WireError['code'], string>> = {
  unreachable:
    'Latchkey cannot be reached. Start it, turn on “Let apps connect” under Connected apps, and check the port shown there.',
  'not-paired':
    'The Latchkey extension is not paired with the wallet. Open it from the toolbar, and press Pair.',
};

chrome.runtime.onInstalled.addListener(({ reason }) => {
  if (reason === 'install') void chrome.runtime.openOptionsPage();
});

chrome.runtime.onMessage.addListener((call: SiteCall | PopupCall, sender, reply) => {
  const answering = isFromPopup(call, sender) ? answerPopup(call) : forward(call, frameOf(sender));
  answering.then(
    (answer) => reply({ answer }),
    (error: unknown) => {
      const { code, message } =
        error instanceof BridgeError ? error : ({ code: 'internal', message: String(error) } as const);
      reply({ error: { code, message: ADVICE[code] ?? message } });
    },
  );
  return true;
});

function isFromPopup(_: SiteCall | PopupCall, { origin }: MessageSender): _ is PopupCall {
  return origin === location.origin;
}

/** A sandboxed frame has an ordinary address, so only `origin` tells that it is nobody. */
function frameOf({ origin = 'null', frameId, tab }: MessageSender): Frame {
  return { origin, top: frameId === 0 ? origin : tab?.url ? new URL(tab.url).origin : 'null' };
}

async function forward({ name, input, hasGesture }: SiteCall, frame: Frame): Promise<object> {
  if (!SITE_CALLS.includes(name))
    throw new BridgeError({ code: 'not-found', message: 'There is no such call.' });
  try {
    await collectToken();
    return await callPaired(name, { ...input, ...frame });
  } catch (error) {
    if (name === 'connect' && hasGesture && isUnpaired(error)) void chrome.runtime.openOptionsPage();
    throw error;
  }
}

async function answerPopup(call: PopupCall): Promise<Status> {
  if (call.name === 'pair') {
    const { id } = await clientOf(call.port).call<WireTicket<object>>('POST', 'pairings', {
      name: 'Latchkey extension',
    });
    await saveSettings({ port: call.port, pairing: id, token: null });
  }
  try {
    const code = await collectToken();
    if (code) return { state: 'pairing', code };
    await callPaired('status', {});
    return { state: 'running' };
  } catch (error) {
    if (isUnpaired(error)) return { state: 'unpaired' };
    if (isUnreachable(error)) return { state: 'unreachable' };
    throw error;
  }
}

/** The popup closes when the user turns to the wallet, so any later call ends a pairing. Gives the code while it waits. */
async function collectToken(): Promise<string | undefined> {
  const { port, pairing } = await readSettings();
  if (!pairing) return undefined;
  const ticket = await clientOf(port)
    .call<WireTicket<Results['pair']>>('GET', `pairings/${pairing}`)
    .catch((error: unknown) => (isUnreachable(error) ? Promise.reject(error) : undefined));
  if (ticket?.state === 'waiting') return ticket.code;
  await saveSettings({ pairing: null, ...(ticket?.state === 'done' && { token: ticket.result.token }) });
  return undefined;
}

/** Always a POST, since the browser sends no `Origin` with a GET. Until the user pairs, nothing is sent at all. */
async function callPaired(name: string, body: object): Promise<object> {
  const { port, token } = await readSettings();
  if (!token) throw new BridgeError({ code: 'not-paired', message: 'It is not paired.' });
  return clientOf(port, token).call('POST', `extension/${name}`, body);
}

function clientOf(port: number, token?: string): BridgeClient {
  return new BridgeClient(`http://127.0.0.1:${Number(port)}`, token, () => {});
}

function isUnpaired(error: unknown): boolean {
  return error instanceof BridgeError && error.code === 'not-paired';
}
