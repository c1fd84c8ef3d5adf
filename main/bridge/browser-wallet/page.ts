import { escapeHtml } from '../../../shared/text.ts';
import type { BrowserQuestion } from '../../wallet/host.ts';

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
body { margin: 0; background: light-dark(#f6f7f7, #111516); color: light-dark(#152020, #e8eeee) }
main { display: grid; gap: 16px; max-width: 620px; margin: 10vh auto; padding: 28px; border-radius: 12px;
  border: 1px solid light-dark(#e0e5e5, #283031); background: light-dark(#fff, #191f20) }
h1, p, pre { margin: 0 }
h1 { font-size: 22px }
pre { padding: 12px; border-radius: 8px; background: light-dark(#f3f5f5, #131819); font-size: 12.5px;
  white-space: pre-wrap; overflow-wrap: anywhere }
#wallets { display: flex; flex-wrap: wrap; gap: 8px }
#wallets:empty { display: none }
#status { font-weight: 600 }
button { padding: 9px 16px; border: 0; border-radius: 8px; font: inherit; font-weight: 600; cursor: pointer;
  background: light-dark(#0b6e66, #4fd1bf); color: light-dark(#fff, #06211e) }
button:disabled { opacity: 0.5 }`;

/**
 * Wallets announce themselves (EIP-6963), and older ones are only `window.ethereum`. Latchkey's own extension holds no
 * key, so it is passed over. 4001 is EIP-1193's refusal.
 */
const SCRIPT = `
const question = JSON.parse(document.body.dataset.question);
const wallets = document.getElementById('wallets');
const say = (text) => (document.getElementById('status').textContent = text);
const offered = new Set();
let isOver = false;

function offer(name, provider) {
  if (isOver || offered.has(provider)) return;
  offered.add(provider);
  const button = wallets.appendChild(document.createElement('button'));
  button.textContent = (question.kind === 'sign' ? 'Sign with ' : 'Connect ') + name;
  button.onclick = async () => {
    button.disabled = true;
    say('Answer in the wallet.');
    await ask(provider).catch((error) =>
      error?.code === 4001 ? tell({ refused: true }) : say('The wallet failed: ' + error?.message));
    button.disabled = false;
  };
  say('');
}

async function ask(provider) {
  const accounts = await provider.request({ method: 'eth_requestAccounts' });
  if (accounts.length === 0) return say('The wallet has no account. Unlock it, and try again.');
  if (question.kind === 'connect') return tell({ value: accounts[0] });
  const account = accounts.find((each) => each.toLowerCase() === question.address);
  if (!account) return say('Switch the wallet to ' + question.address + ', and try again.');
  await tell({ value: await provider.request({ method: 'personal_sign', params: [question.hex, account] }) });
}

async function tell(answer) {
  isOver = true;
  wallets.replaceChildren();
  const reply = await fetch(location.href, { method: 'POST', body: JSON.stringify(answer) }).catch(() => null);
  say(reply?.ok ? 'Latchkey has the answer. You can close this tab.' : 'Latchkey no longer waits for this page. Start again there.');
}

addEventListener('eip6963:announceProvider', ({ detail }) => detail.provider.isLatchkey || offer(detail.info.name, detail.provider));
dispatchEvent(new Event('eip6963:requestProvider'));
const offerInjected = () => offered.size === 0 && window.ethereum && !window.ethereum.isLatchkey && offer('your browser wallet', window.ethereum);
addEventListener('ethereum#initialized', offerInjected);
addEventListener('load', offerInjected);
offerInjected();`;

export function pageFor(question: BrowserQuestion, nonce: string): string {
  const asked =
    question.kind === 'sign'
      ? {
          kind: 'sign',
          address: `0x${question.address.toLowerCase()}`,
          hex: `0x${Buffer.from(question.text).toString('hex')}`,
        }
      : question;
  const [title, lead] =
    question.kind === 'sign'
      ? [
          'Sign for Latchkey',
          `<p>You approved this in Latchkey. Your wallet should show the same message.</p><pre>${escapeHtml(question.text)}</pre>`,
        ]
      : [
          'Connect to Latchkey',
          '<p>Latchkey learns one address. Its key stays in your wallet, and nothing is signed.</p>',
        ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${title}</title>
<style nonce="${nonce}">${STYLE}</style>
<body data-question="${escapeHtml(JSON.stringify(asked))}">
<main>
<h1>${title}</h1>
${lead}
<div id="wallets"></div>
<p id="status" role="status">No wallet was found in this browser. Cancel in Latchkey, and make the browser that has it your default.</p>
</main>
<script type="module" nonce="${nonce}">${SCRIPT}</script>`;
}
