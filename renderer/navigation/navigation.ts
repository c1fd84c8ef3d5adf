import { createContext, use } from 'react';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { ScreenName } from '../../shared/screens.ts';
import { accountKey } from '../api/wallet.ts';

/** What a screen starts with. */
export interface Start {
  account?: AccountView | undefined;
  recipient?: string | undefined;
}

export interface Place extends Start {
  screen: ScreenName;
}

interface Navigation {
  place: Place;
  go(screen: ScreenName, start?: Start): void;
}

export const NavigationContext = createContext<Navigation | null>(null);

export function useNavigation(): Navigation {
  const navigation = use(NavigationContext);
  if (!navigation) throw new Error('Only the screens inside the shell can navigate.');
  return navigation;
}

/** The account that the screen is about, as it now stands among those offered, and how to choose another. */
export function useChosenAccount(accounts: AccountView[]) {
  const { place, go } = useNavigation();
  const key = place.account && accountKey(place.account);
  const choose = (account: AccountView | undefined) => go(place.screen, { account });
  return [accounts.find((account) => accountKey(account) === key), choose] as const;
}
