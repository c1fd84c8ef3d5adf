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
import { AccessScreen } from '../access/access-screen.tsx';
import { ActivityScreen } from '../activity/activity-screen.tsx';
import { AlarmBadge } from '../alarms/alarms.tsx';
import { ApprovalsScreen } from '../approvals/approvals-screen.tsx';
import { WaitingBadge } from '../approvals/waiting.tsx';
import { AssetsScreen } from '../assets/assets-screen.tsx';
import { ConnectedAppsScreen } from '../connected-apps/connected-apps-screen.tsx';
import { ConsoleScreen } from '../console/console-screen.tsx';
import { ContactsScreen } from '../contacts/contacts-screen.tsx';
import { HomeScreen } from '../home/home-screen.tsx';
import { KeysScreen } from '../keys/keys-screen.tsx';
import { NetworksScreen } from '../networks/networks-screen.tsx';
import { PayoutsScreen } from '../payouts/payouts-screen.tsx';
import { ReceiveScreen } from '../receive/receive-screen.tsx';
import { RelaysScreen } from '../relays/relays-screen.tsx';
import { SendScreen } from '../send/send-screen.tsx';
import { SettingsScreen } from '../settings/settings-screen.tsx';
import { StakingScreen } from '../staking/staking-screen.tsx';
import { TeamsScreen } from '../teams/teams-screen.tsx';

interface Screen {
  icon: LucideIcon;
  View: ComponentType;
  /** Other words that the search finds it by. */
  words: string;
  /** The entry that the sidebar marks, while this screen has none of its own. */
  under?: ScreenName;
  Badge?: ComponentType;
}

export const SCREENS: Record<ScreenName, Screen> = {
  Home: { icon: House, View: HomeScreen, words: 'portfolio balances', Badge: AlarmBadge },
  Send: { icon: ArrowUpRight, View: SendScreen, words: 'pay transfer move', under: 'Home' },
  Receive: { icon: ArrowDownLeft, View: ReceiveScreen, words: 'deposit address QR code', under: 'Home' },
  Activity: { icon: History, View: ActivityScreen, words: 'history transactions export statement' },
  Approvals: { icon: Inbox, View: ApprovalsScreen, words: 'requests proposals sign', Badge: WaitingBadge },
  Staking: { icon: Sprout, View: StakingScreen, words: 'stake unstake rewards' },
  Contacts: { icon: BookUser, View: ContactsScreen, words: 'address book people' },
  Teams: { icon: Users, View: TeamsScreen, words: 'multisig colleagues' },
  'Connected apps': { icon: Plug, View: ConnectedAppsScreen, words: 'dapps sites scripts extension' },
  Access: { icon: ShieldCheck, View: AccessScreen, words: 'permissions logins signers revoke' },
  Keys: { icon: KeyRound, View: KeysScreen, words: 'recovery seed phrase import backup', under: 'Access' },
  Settings: { icon: Settings, View: SettingsScreen, words: 'theme passphrase notifications developer mode' },
  Networks: { icon: Network, View: NetworksScreen, words: 'chains nodes mainnet testnet', under: 'Settings' },
  Assets: { icon: Coins, View: AssetsScreen, words: 'tokens hide mint burn', under: 'Home' },
  Payouts: { icon: Rows3, View: PayoutsScreen, words: 'pay many payroll airdrop sheet', under: 'Home' },
  Relays: { icon: RadioTower, View: RelaysScreen, words: 'broadcast records publish', under: 'Home' },
  Console: { icon: SquareTerminal, View: ConsoleScreen, words: 'developer queries operations blocks' },
};

/** Screens that share one entry of the sidebar, each a tab of the other. */
export const TABS: ScreenName[][] = [
  ['Access', 'Keys'],
  ['Settings', 'Networks'],
];
