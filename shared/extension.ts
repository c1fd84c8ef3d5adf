/** What the browser extension and the wallet say to each other. Addresses, messages and signatures are in 0x hex. */
import type { WireTicket } from './bridge.ts';

/** The browser derives it from the `key` in the extension's manifest. */
export const EXTENSION_ORIGIN = 'chrome-extension://hanikhpmneolodfefpgjpilhdgllmfgk';

/** A hint is the body of a query with which a page fetched a text to sign. These are the two such queries. */
export const HINT_QUERIES = {
  operation: 'ft4.get_auth_message_template',
  registration: 'ft4.get_register_account_message',
} as const;
export const MAX_HINTS = 12;
export const MAX_HINT_BYTES = 64_000;

/** Who asks, by the browser's word: the origins of the frame, and of the page at the top of its tab. */
export interface Frame {
  origin: string;
  top: string;
}

/** Each is a POST to `extension/NAME`, with the frame beside its input. */
export interface SiteCalls {
  accounts: { input: object; answer: { addresses: string[] } };
  connect: { input: object; answer: WireTicket<{ addresses: string[] }> };
  disconnect: { input: object; answer: object };
  sign: {
    input: { address: string; message: string; hints: string[] };
    answer: WireTicket<{ signature: string }>;
  };
  /** Answers when the ticket ends, or after a second. */
  wait: { input: { id: string }; answer: WireTicket<object> };
  cancel: { input: { id: string }; answer: object };
}
