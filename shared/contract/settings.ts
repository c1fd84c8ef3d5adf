import * as z from 'zod';
import { EXTRA_SCREENS, type ScreenName } from '../screens.ts';
import { Typed, takes } from './call.ts';

export const Settings = z.object({
  theme: z.enum(['system', 'light', 'dark']),
  lockAfterMinutes: z.int().min(1).max(240),
  notifyOnArrival: z.boolean(),
  staysInTray: z.boolean(),
  developerMode: z.boolean(),
});
export type Settings = z.output<typeof Settings>;

export const DEFAULT_SETTINGS: Settings = {
  theme: 'system',
  lockAfterMinutes: 10,
  notifyOnArrival: true,
  staysInTray: false,
  developerMode: false,
};

export interface About {
  version: string;
  electron: string;
  dataFolder: string;
  /** The page of releases. A build made from source has none. */
  releases: string | null;
}

/** Something that the menu or the system asks the window to show. */
export type OpenRequest =
  | { kind: 'crash' }
  | { kind: 'search' }
  | { kind: 'screen'; screen: ScreenName }
  | { kind: 'link'; link: string }
  | { kind: 'file'; file: string };

export const FileKind = z.enum([
  'key',
  'backup',
  'sheet',
  'request',
  'receipt',
  'relay set',
  'relay receipt',
  'record',
  'folder',
]);
export type FileKind = z.output<typeof FileKind>;

export const settings = {
  /** Main applies the theme, so the page only follows `prefers-color-scheme`. */
  'settings.get': takes({}).gives<Settings>(),
  'settings.update': takes(Settings.partial().shape).gives(),
  'settings.autostart': takes({}).gives<boolean>(),
  'settings.setAutostart': takes({ isOn: z.boolean() }).gives(),
  /** Whether there has been a payout, and whether relays have been set up or sent to. */
  'settings.used': takes({}).gives<{ payouts: boolean; relays: boolean }>(),
  /** The View menu lists what the sidebar does. */
  'system.listScreens': takes({ extras: z.array(z.enum(EXTRA_SCREENS)).max(EXTRA_SCREENS.length) }).gives(),
  'system.isKeychainBusy': takes({}).gives<boolean>(),
  'system.about': takes({}).gives<About>(),
  'system.takeOpenRequest': takes({}).gives<OpenRequest | null>(),
  'system.showHelp': takes({}).gives(),
  'system.copyDiagnostics': takes({}).gives(),
  'system.openReleases': takes({}).gives(),
  'system.copy': takes({ text: Typed }).gives(),
  /** Null if the user cancels. */
  'system.pickFile': takes({ kind: FileKind }).gives<{ file: string; name: string } | null>(),
};
