import './shell.css';
import { useEffect, useEffectEvent, useState } from 'react';
import type { ScreenName } from '../../shared/screens.ts';
import { type Navigate, NavigationContext, type Route } from '../navigation/navigation.ts';
import { useIsDialogOpen, useOverlays } from '../ui/overlays.tsx';
import { PageTabs } from '../ui/page.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { SCREENS, TABS } from './screens.ts';
import { SearchDialog } from './search-dialog.tsx';
import { Sidebar } from './sidebar.tsx';
import { usePendingOpenRequests } from './use-pending-open-requests.tsx';

export function Shell() {
  const [route, setRoute] = useState<Route>({ screen: 'Home' });
  const navigate: Navigate = (screen, params) => setRoute({ screen, ...params });
  const linkTo = (screen: ScreenName) => {
    const preload = () => void SCREENS[screen].View.preload?.();
    return { onPress: () => navigate(screen), onHoverStart: preload, onFocus: preload };
  };
  const search = useSearch(navigate);
  usePendingOpenRequests(navigate, search);
  const { View } = SCREENS[route.screen];
  const tabs = TABS.find((group) => group.includes(route.screen)) ?? [];
  return (
    <NavigationContext value={{ route, navigate, linkTo }}>
      <div className="shell">
        <Sidebar onSearch={search} />
        <main key={route.screen}>
          <PageTabs value={tabs.map((title) => ({ title, link: linkTo(title) }))}>
            <QueryBoundary>
              <View />
            </QueryBoundary>
          </PageTabs>
        </main>
      </div>
    </NavigationContext>
  );
}

/** Ctrl+K opens the search too, but never in place of a dialog that is being read. */
function useSearch(navigate: Navigate) {
  const { open } = useOverlays();
  const isBusy = useIsDialogOpen();
  const search = () => open(<SearchDialog navigate={navigate} />);
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    // A layout with no Latin letters has the shortcut on the same physical key.
    const isK = /^[a-z]$/i.test(event.key) ? event.key.toLowerCase() === 'k' : event.code === 'KeyK';
    if (!isK || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    event.preventDefault();
    if (!isBusy) search();
  });
  useEffect(() => {
    const listening = new AbortController();
    window.addEventListener('keydown', (event) => onKey(event), { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);
  return search;
}
