import { useSuspenseQueries } from '@tanstack/react-query';
import { Lock, Search } from 'lucide-react';
import { useEffect, useMemo } from 'react';
import { Button } from 'react-aria-components';
import type { NetworkView } from '../../shared/contract/networks.ts';
import { EXTRA_SCREENS, MAIN_SCREENS, type ScreenName } from '../../shared/screens.ts';
import { visible } from '../../shared/text.ts';
import { queryWithTopic } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { useDeveloperMode, useHasPassphrase } from '../api/wallet.ts';
import { useNavigation } from '../navigation/navigation.ts';
import { ChainNotices } from '../networks/chain-notices.tsx';
import { UnprovenChains } from '../receipts/unproven-notice.tsx';
import { HelpButton } from '../ui/help-button.tsx';
import { Logo } from '../ui/logo.tsx';
import { NETWORK_KINDS, useNetworkName } from '../ui/network.tsx';
import { SCREENS } from './screens.ts';

export const USE_QUERIES = [
  queryWithTopic('payouts', 'settings.used', {}),
  queryWithTopic('relayBroadcasts', 'settings.used', {}),
  queryWithTopic('relays', 'settings.used', {}),
];

const SEARCH_KEYS = navigator.userAgent.includes('Mac') ? '⌘K' : 'Ctrl K';

export function Sidebar({ onSearch }: { onSearch: () => void }) {
  const { screen } = useNavigation().route;
  const extras = useExtraScreens();
  const listed: ScreenName[] = [...MAIN_SCREENS, ...extras];
  const current = listed.includes(screen) ? screen : SCREENS[screen].under;
  return (
    <aside className="sidebar">
      <div className="brand">
        <Logo size={26} />
        <span className="grow">Latchkey</span>
        <HelpButton />
      </div>
      <Button className="nav-item search" aria-keyshortcuts="Control+K Meta+K" onPress={onSearch}>
        <Search />
        Search
        <kbd aria-hidden>{SEARCH_KEYS}</kbd>
      </Button>
      <nav aria-label="Screens" className="stack">
        <Entries screens={MAIN_SCREENS} current={current} />
        {extras.length > 0 && <Entries screens={extras} current={current} />}
      </nav>
      <ChainNotices>
        <UnprovenChains />
      </ChainNotices>
      <NetworksInUse />
      {useHasPassphrase() && (
        <Button className="nav-item" onPress={() => call('vault.lock', {})}>
          <Lock />
          Lock
        </Button>
      )}
    </aside>
  );
}

function useExtraScreens() {
  const uses = useSuspenseQueries({ queries: USE_QUERIES }).map(({ data }) => data);
  const Payouts = uses.some(({ payouts }) => payouts);
  const Relays = uses.some(({ relays }) => relays);
  const Console = useDeveloperMode();
  const extras = useMemo(
    () => EXTRA_SCREENS.filter((screen) => ({ Payouts, Relays, Console })[screen]),
    [Payouts, Relays, Console],
  );
  // A wallet that has just locked refuses, and its menu leads nowhere.
  useEffect(() => void call('system.listScreens', { extras }).catch(() => null), [extras]);
  return extras;
}

function Entries({ screens, current }: { screens: readonly ScreenName[]; current: ScreenName | undefined }) {
  const { linkTo } = useNavigation();
  return (
    <div>
      {screens.map((screen) => {
        const { icon: Icon, Badge } = SCREENS[screen];
        return (
          <Button
            key={screen}
            className="nav-item"
            aria-current={screen === current ? 'page' : undefined}
            {...linkTo(screen)}
          >
            <Icon />
            {screen}
            {Badge && <Badge />}
          </Button>
        );
      })}
    </div>
  );
}

function NetworksInUse() {
  const networks = useApiQuery('networks.list', {}).filter(({ enabled }) => enabled);
  return (
    <ul aria-label="Networks that are on" className="networks-in-use">
      {networks.length === 0 && <li className="muted">No network is on</li>}
      {networks.map((network) => (
        <NetworkInUse key={network.id} network={network} />
      ))}
    </ul>
  );
}

function NetworkInUse({ network }: { network: NetworkView }) {
  const { kind, chains } = network;
  const { icon: Icon, label } = NETWORK_KINDS[kind];
  const name = useNetworkName(network);
  return (
    <li data-network={kind}>
      <Icon />
      <span className="truncate grow">{kind === 'custom' ? visible(name) : label}</span>
      {chains.some(({ trouble }) => trouble) && <span role="img" aria-label="Has trouble" className="dot" />}
    </li>
  );
}
