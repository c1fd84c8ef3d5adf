/** A call goes from `page.ts`, in the page's own world, to `content.ts`, then to `worker.ts`, then to the wallet. */
import { BRIDGE_PORT, type WireError } from '../../shared/bridge.ts';
import type { SiteCalls } from '../../shared/extension.ts';

export type Reply<Answer> = { answer: Answer } | { error: WireError };

export interface SiteCall<Name extends keyof SiteCalls = keyof SiteCalls> {
  name: Name;
  input: SiteCalls[Name]['input'];
  /** The user has just clicked, so a tab may open. */
  hasGesture?: boolean;
}

/** What a page can ask for, and gets once the user has answered. */
export interface PageCalls {
  accounts: { addresses: string[] };
  connect: { addresses: string[] };
  disconnect: object;
  sign: { signature: string };
}

export type PopupCall = { name: 'status' } | { name: 'pair'; port: number };
export type Status = { state: 'unpaired' | 'unreachable' | 'running' } | { state: 'pairing'; code: string };

/** Events on the window, whose detail is JSON. No frame of another origin can send or hear them. */
export const EVENTS = {
  call: 'latchkey:call',
  reply: 'latchkey:reply',
  preferred: 'latchkey:preferred',
} as const;

export function emit(event: string, detail: unknown): void {
  dispatchEvent(new CustomEvent(event, { detail: JSON.stringify(detail) }));
}

export function hear<Detail>(event: string, listener: (detail: Detail) => void): void {
  addEventListener(event, (heard) => heard instanceof CustomEvent && listener(JSON.parse(heard.detail)));
}

/** All that the extension stores. */
export interface Settings {
  port: number;
  token: string | null;
  /** The id of a pairing that waits for the user. */
  pairing: string | null;
  /** Whether to be `window.ethereum` beside another wallet. */
  isPreferred: boolean;
}

export function readSettings(): Promise<Settings> {
  return chrome.storage.local.get<Settings>({
    port: BRIDGE_PORT,
    token: null,
    pairing: null,
    isPreferred: false,
  });
}

export function saveSettings(changes: Partial<Settings>): Promise<void> {
  return chrome.storage.local.set(changes);
}
