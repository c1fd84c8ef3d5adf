import {
  ArrowDownLeft,
  ArrowUpRight,
  Coins,
  History,
  House,
  Inbox,
  KeyRound,
  type LucideIcon,
  Network,
  RadioTower,
  Rows3,
  Settings,
  ShieldCheck,
  Sprout,
  SquareTerminal,
} from 'lucide-react';
import type { ComponentType } from 'react';
import type { ScreenName } from '../../shared/screens.ts';
import { AccessScreen } from '../access/access-screen.tsx';
import { ActivityScreen } from '../activity/activity-screen.tsx';
import { AlarmBadge } from '../alarms/alarms.tsx';
import { ApprovalsScreen } from '../approvals/approvals-screen.tsx';
import { WaitingBadge } from '../approvals/waiting.tsx';
import { AssetsScreen } from '../assets/assets-screen.tsx';
import { ConsoleScreen } from '../console/console-screen.tsx';
import { HomeScreen } from '../home/home-screen.tsx';
import { KeysScreen } from '../keys/keys-screen.tsx';
import { NetworksScreen } from '../networks/networks-screen.tsx';
import { PayoutsScreen } from '../payouts/payouts-screen.tsx';
import { ReceiveScreen } from '../receive/receive-screen.tsx';
import { RelaysScreen } from '../relays/relays-screen.tsx';
import { SendScreen } from '../send/send-screen.tsx';
import { SettingsScreen } from '../settings/settings-screen.tsx';
import { StakingScreen } from '../staking/staking-screen.tsx';

export const SCREENS: Record<ScreenName, { icon: LucideIcon; View: ComponentType; Badge?: ComponentType }> = {
  Home: { icon: House, View: HomeScreen, Badge: AlarmBadge },
  Send: { icon: ArrowUpRight, View: SendScreen },
  Receive: { icon: ArrowDownLeft, View: ReceiveScreen },
  Payouts: { icon: Rows3, View: PayoutsScreen },
  Activity: { icon: History, View: ActivityScreen },
  Assets: { icon: Coins, View: AssetsScreen },
  Staking: { icon: Sprout, View: StakingScreen },
  Console: { icon: SquareTerminal, View: ConsoleScreen },
  Access: { icon: ShieldCheck, View: AccessScreen },
  Approvals: { icon: Inbox, View: ApprovalsScreen, Badge: WaitingBadge },
  Relays: { icon: RadioTower, View: RelaysScreen },
  Keys: { icon: KeyRound, View: KeysScreen },
  Networks: { icon: Network, View: NetworksScreen },
  Settings: { icon: Settings, View: SettingsScreen },
};
