/** Carries a page's calls to the worker, and waits for the user's answer. Its steady calls keep the worker running. */
import type { WireTicket } from '../../shared/bridge.ts';
import type { SiteCalls } from '../../shared/extension.ts';
import { showNotice } from '../provider/notices.ts';
import { EVENTS, emit, hear, type PageCalls, type Reply, type SiteCall } from './messages.ts';

/** A wallet that stops answering in the middle of a request is given this many more tries. */
const MAX_RETRIES = 5;
const RETRY_MS = 500;

const waiting = new Set<string>();

hear<SiteCall<keyof PageCalls> & { id: string }>(EVENTS.call, async ({ id, name, input }) => {
  const call = { name, input, hasGesture: navigator.userActivation.isActive };
  const reply =
    name === 'connect' || name === 'sign' ? await follow(await ask({ ...call, name })) : await ask(call);
  emit(EVENTS.reply, { id, reply });
});

addEventListener('pagehide', () => {
  for (const id of waiting) void ask({ name: 'cancel', input: { id } });
});

// The popup asks whether this site is connected.
chrome.runtime.onMessage.addListener((_message, _sender, reply) => {
  void ask({ name: 'accounts', input: {} }).then((accounts) => reply({ host: location.host, accounts }));
  return true;
});

void chrome.storage.local
  .get({ isPreferred: false })
  .then(({ isPreferred }) => isPreferred && emit(EVENTS.preferred, {}));

async function ask<Name extends keyof SiteCalls>(
  call: SiteCall<Name>,
): Promise<Reply<SiteCalls[Name]['answer']>> {
  try {
    return await chrome.runtime.sendMessage(call);
  } catch {
    return {
      error: {
        code: 'unreachable',
        message: 'The Latchkey extension has been updated or removed. Reload the page.',
      },
    };
  }
}

async function follow(first: Reply<WireTicket<object>>): Promise<Reply<object>> {
  if ('error' in first) return first;
  let ticket = first.answer;
  const { id } = ticket;
  waiting.add(id);
  try {
    for (let retries = 0; ; ) {
      if (ticket.state === 'done') return { answer: ticket.result };
      if (ticket.state === 'failed') return { error: ticket.error };
      const reply = await ask({ name: 'wait', input: { id } });
      if ('error' in reply) {
        if (reply.error.code !== 'unreachable' || ++retries > MAX_RETRIES) return reply;
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
        continue;
      }
      const before = ticket;
      [ticket, retries] = [reply.answer, 0];
      if (before === first.answer || noticeOf(before) !== noticeOf(ticket)) tell(noticeOf(ticket));
    }
  } finally {
    waiting.delete(id);
    if (waiting.size === 0) showNotice(null);
  }
}

function noticeOf(ticket: WireTicket<object>): string | null {
  if (ticket.state !== 'waiting') return null;
  return ticket.locked
    ? 'Unlock Latchkey to answer the request.'
    : 'Answer the request in Latchkey, under Approvals.';
}

function tell(text: string | null): void {
  if (text && document.body) showNotice({ kind: 'waiting', text });
}
