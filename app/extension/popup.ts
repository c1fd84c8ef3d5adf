/** The toolbar's popup, which is also the tab that opens after installing. */
import {
  type PageCalls,
  type PopupCall,
  type Reply,
  readSettings,
  type Status,
  saveSettings,
} from './messages.ts';

const REFRESH_MS = 1000;
const TITLES: Record<Status['state'], string> = {
  unpaired: 'Not paired yet',
  pairing: 'Waiting for you in Latchkey',
  unreachable: 'Latchkey cannot be reached',
  running: 'Latchkey is running',
};

const input = (name: string) => document.querySelector<HTMLInputElement>(`input[name=${name}]`);
const [port, preferred] = [input('port'), input('preferred')];

document.querySelector('form')?.addEventListener('submit', async (event) => {
  event.preventDefault();
  const reply = await ask({ name: 'pair', port: Number(port?.value) });
  write('failure', 'error' in reply ? reply.error.message : '');
  await refresh();
});
port?.addEventListener('change', () => port.checkValidity() && saveSettings({ port: Number(port.value) }));
preferred?.addEventListener('change', () => saveSettings({ isPreferred: preferred.checked }));

void readSettings().then(async (settings) => {
  if (port) port.value = String(settings.port);
  if (preferred) preferred.checked = settings.isPreferred;
  for (;;) {
    await refresh();
    await new Promise((resolve) => setTimeout(resolve, REFRESH_MS));
  }
});

function ask(call: PopupCall): Promise<Reply<Status>> {
  return chrome.runtime.sendMessage(call);
}

async function refresh(): Promise<void> {
  const reply = await ask({ name: 'status' });
  const status: Status = 'answer' in reply ? reply.answer : { state: 'unreachable' };
  write('site', status.state === 'running' ? await siteInWords() : '');
  write('state', TITLES[status.state]);
  write('code', status.state === 'pairing' ? status.code : '');
  document.body.dataset.state = status.state;
  for (const part of document.querySelectorAll<HTMLElement>('[data-when]'))
    part.hidden = !part.dataset.when?.split(' ').includes(status.state);
}

/** The page's own content script is asked, which takes no permission to see tabs. */
async function siteInWords(): Promise<string> {
  const [{ id = -1 } = {}] = await chrome.tabs.query({ active: true, currentWindow: true });
  try {
    const { host, accounts } = await chrome.tabs.sendMessage<{
      host: string;
      accounts: Reply<PageCalls['accounts']>;
    }>(id, {}, { frameId: 0 });
    const isConnected = 'answer' in accounts && accounts.answer.addresses.length > 0;
    return isConnected
      ? `${host} is connected.`
      : `${host} is not connected. Use its own button to connect a wallet.`;
  } catch {
    return 'Open a dapp, or reload it, and use its own button to connect a wallet.';
  }
}

/** Only a change is written, so that a screen reader says it once. */
function write(id: string, text: string): void {
  const element = document.getElementById(id);
  if (element && element.textContent !== text) element.textContent = text;
}
