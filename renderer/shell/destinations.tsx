import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { shortId } from '../../shared/ids.ts';
import { EXTRA_SCREENS, INNER_SCREENS, MAIN_SCREENS } from '../../shared/screens.ts';
import { queryOf } from '../api/cache.ts';
import { useApiQuery } from '../api/hooks.ts';
import { accountKey, canSend } from '../api/wallet.ts';
import type { Navigate } from '../navigation/navigation.ts';
import { Identicon } from '../ui/identicon.tsx';
import { SCREENS } from './screens.ts';

/** Something that the search finds. */
export interface Destination {
  id: string;
  icon: ReactNode;
  title: string;
  detail: string;
  /** What else finds it. */
  words: string;
  go(): void;
}

export function useDestinations(navigate: Navigate): Destination[] {
  const accounts = useApiQuery('accounts.list', {});
  // Typing begins at once, so the search does not wait for a long address book.
  const { data: contacts = [] } = useQuery(queryOf('contacts.list', {}));
  const screens = [...MAIN_SCREENS, ...INNER_SCREENS, ...EXTRA_SCREENS].map((screen) => {
    const { icon: Icon, words } = SCREENS[screen];
    return { id: screen, icon: <Icon />, title: screen, detail: '', words, go: () => navigate(screen) };
  });
  return [
    ...screens,
    ...accounts.map((account) => ({
      id: `account ${accountKey(account)}`,
      icon: <Identicon id={account.id} size={18} />,
      title: account.name,
      detail: `Activity on ${account.chain.name}`,
      words: `account ${account.chain.name} ${account.id}`,
      go: () => navigate('Activity', { account }),
    })),
    ...contacts.map(({ chainRid, accountId, name }) => {
      const account = accounts.find((each) => each.chain.rid === chainRid && canSend(each));
      return {
        id: `contact ${chainRid}:${accountId}`,
        icon: <Identicon id={accountId} size={18} />,
        title: name,
        detail: account ? `Send to ${shortId(accountId)} on ${account.chain.name}` : 'Contact',
        words: `contact pay send ${account?.chain.name ?? ''} ${accountId}`,
        go: () => (account ? navigate('Send', { account, recipient: accountId }) : navigate('Contacts')),
      };
    }),
  ];
}
