import {
  ArrowDownLeft,
  ArrowUpRight,
  BookUser,
  Coins,
  History,
  House,
  Inbox,
  KeyRound,
  type LucideIcon,
  Network,
  Plug,
  RadioTower,
  Rows3,
  Settings,
  ShieldCheck,
  Sprout,
  SquareTerminal,
  Users,
} from 'lucide-react';
import type { ComponentType } from 'react';
import type { ScreenName } from '../../shared/screens.ts';
import { AlarmBadge } from '../alarms/alarms.tsx';
import { WaitingBadge } from '../approvals/waiting.tsx';
import { HomeScreen } from '../home/home-screen.tsx';
import { type OnDemand, onDemand } from '../ui/on-demand.tsx';

interface Screen {
  icon: LucideIcon;
  View: OnDemand;
  /** Other words that the search finds it by. */
  words: string;
  /** The entry that the sidebar marks, while this screen has none of its own. */
  under?: ScreenName;
  Badge?: ComponentType;
}

export const SCREENS: Record<ScreenName, Screen> = {
  Home: { icon: House, View: HomeScreen, words: 'portfolio balances', Badge: AlarmBadge },
  Send: {
    icon: ArrowUpRight,
    View: onDemand(async () => (await import('../send/send-screen.tsx')).SendScreen),
    words: 'pay transfer move',
    under: 'Home',
  },
  Receive: {
    icon: ArrowDownLeft,
    View: onDemand(async () => (await import('../receive/receive-screen.tsx')).ReceiveScreen),
    words: 'deposit address QR code',
    under: 'Home',
  },
  Activity: {
    icon: History,
    View: onDemand(async () => (await import('../activity/activity-screen.tsx')).ActivityScreen),
    words: 'history transactions',
  },
  Approvals: {
    icon: Inbox,
    View: onDemand(async () => (await import('../approvals/approvals-screen.tsx')).ApprovalsScreen),
    words: 'requests proposals sign',
    Badge: WaitingBadge,
  },
  Staking: {
    icon: Sprout,
    View: onDemand(async () => (await import('../staking/staking-screen.tsx')).StakingScreen),
    words: 'stake unstake rewards',
  },
  Contacts: {
    icon: BookUser,
    View: onDemand(async () => (await import('../contacts/contacts-screen.tsx')).ContactsScreen),
    words: 'address book people',
  },
  Teams: {
    icon: Users,
    View: onDemand(async () => (await import('../teams/teams-screen.tsx')).TeamsScreen),
    words: 'multisig colleagues',
  },
  'Connected apps': {
    icon: Plug,
    View: onDemand(
      async () => (await import('../connected-apps/connected-apps-screen.tsx')).ConnectedAppsScreen,
    ),
    words: 'dapps sites scripts disconnect',
  },
  Access: {
    icon: ShieldCheck,
    View: onDemand(async () => (await import('../access/access-screen.tsx')).AccessScreen),
    words: 'permissions logins signers revoke',
  },
  Keys: {
    icon: KeyRound,
    View: onDemand(async () => (await import('../keys/keys-screen.tsx')).KeysScreen),
    words: 'recovery seed phrase',
    under: 'Access',
  },
  Settings: {
    icon: Settings,
    View: onDemand(async () => (await import('../settings/settings-screen.tsx')).SettingsScreen),
    words: 'preferences notifications developer mode about',
  },
  Networks: {
    icon: Network,
    View: onDemand(async () => (await import('../networks/networks-screen.tsx')).NetworksScreen),
    words: 'chains nodes mainnet testnet',
    under: 'Settings',
  },
  Assets: {
    icon: Coins,
    View: onDemand(async () => (await import('../assets/assets-screen.tsx')).AssetsScreen),
    words: 'tokens',
    under: 'Home',
  },
  Payouts: {
    icon: Rows3,
    View: onDemand(async () => (await import('../payouts/payouts-screen.tsx')).PayoutsScreen),
    words: 'payroll',
    under: 'Home',
  },
  Relays: {
    icon: RadioTower,
    View: onDemand(async () => (await import('../relays/relays-screen.tsx')).RelaysScreen),
    words: 'records',
    under: 'Home',
  },
  Console: {
    icon: SquareTerminal,
    View: onDemand(async () => (await import('../console/console-screen.tsx')).ConsoleScreen),
    words: 'developer queries operations blocks',
  },
};

/** Screens that share one entry of the sidebar, each a tab of the other. */
export const TABS: ScreenName[][] = [
  ['Access', 'Keys'],
  ['Settings', 'Networks'],
];
