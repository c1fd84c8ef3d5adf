import type { About, FileKind, Settings } from '../../shared/contract/settings.ts';
import type { ChainRid, SignerId } from '../../shared/ids.ts';
import type { ExtraScreen } from '../../shared/screens.ts';
import type { Clock } from '../async/clock.ts';
import type { Fetch } from '../postchain/settings.ts';
import type { Random, ScryptCost } from '../vault/sealing.ts';
import type { SecretStore } from '../vault/secret-store.ts';

/** All that the wallet needs of the world around it. */
export interface Host {
  about: About;
  /** Text for a bug report, free of secrets. */
  diagnostics(): string;
  storeWorker: URL;
  workbookWorker: URL;
  /** Where the browser extension lies, for the user to load it from. */
  extensionFolder?: string;
  keychain: SecretStore;
  /** How hard a passphrase is stretched, if not the vault's default. */
  scryptCost?: ScryptCost;
  fetch: Fetch;
  clock: Clock;
  /** The chains are first read when this ends, so that reading them does not slow the launch. */
  headStart?: Promise<void>;
  /** From a review to its approval, where no stray click is to be feared. */
  approvalDelayMs?: number;
  random: Random;
  sandbox: SandboxHost;
  desktop: Desktop;
  /** A page on loopback that puts one question to a browser wallet. The signal takes it down. */
  servePage(question: BrowserQuestion, signal: AbortSignal): Promise<BrowserPage>;
  /** For a failure in the background, which no call waits for. */
  report(error: unknown): void;
}

export type BrowserQuestion = { kind: 'connect' } | { kind: 'sign'; address: SignerId; text: string };

export interface BrowserPage {
  url: string;
  /** The browser wallet's word, unchecked. Null if the user refused there. */
  answer: Promise<string | null>;
}

export interface RunningSandbox {
  url: string;
  /** Their RIDs depend on its folder. */
  chains: { iid: number; rid: ChainRid }[];
}

export interface SandboxHost {
  /** Starts it unless it runs, on this port if that is free. */
  start(preferredPort: number): Promise<RunningSandbox>;
  stop(): Promise<void>;
}

/** The pickers give a path, or null if the user cancels. */
export interface Desktop {
  pickFile(kind: FileKind): Promise<string | null>;
  pickDestination(suggestedName: string): Promise<string | null>;
  /** Lays out a page of HTML that needs no script and no other file. */
  printPdf(page: string): Promise<Uint8Array>;
  copy(text: string): void;
  /** A system notification. Pressing it brings the window up. */
  notify(title: string, body: string): void;
  /** On the program's icon, where the system has such badges. */
  setBadge(count: number): void;
  /** In the user's browser. The caller has checked the address. */
  openLink(url: string): Promise<void>;
  setTheme(theme: Settings['theme']): void;
  /** With a tray icon, the wallet goes on when its window is closed. */
  setTray?(isOn: boolean): void;
  /** In the View menu, after the main screens. */
  listScreens?(extras: ExtraScreen[]): void;
  showHelp?(): Promise<void>;
  autostart?: Autostart;
}

/** Whether the program starts when the user logs in to the computer. */
export interface Autostart {
  isOn(): boolean;
  set(isOn: boolean): Promise<void>;
}
