import type { AlarmView } from '../../../shared/contract/alarms.ts';
import { sameAccount } from '../../../shared/contract/call.ts';
import type { Store } from '../../store/store.ts';
import type { Announce, Calls } from '../calls.ts';
import type { Chains } from '../chains/chains.ts';
import { alarmLines } from './lines.ts';

interface Dependencies {
  store: Store;
  announce: Announce;
  chains: Chains;
}

export function alarmCalls({ store, chains, announce }: Dependencies): Calls<'alarms'> {
  return {
    async 'alarms.list'() {
      const alarms = await store.alarms.list();
      if (alarms.length === 0) return [];
      const [accounts, views] = await Promise.all([store.accounts.list(), chains.views()]);
      const listed: AlarmView[] = [];
      for (const { chainRid, accountId, name, watched } of accounts) {
        const account = { chainRid, accountId };
        const [chain, own] = [views.find(({ rid }) => rid === chainRid), alarms.filter(sameAccount(account))];
        if (!chain || own.length === 0) continue;
        const lines = await alarmLines(store, own);
        const usesOwnKey = lines.some(({ actor }) => actor.signers.some(({ isOwn }) => isOwn));
        listed.push({ account, name, chain, isOwn: !watched || usesOwnKey, lines });
      }
      return listed;
    },

    async 'alarms.vouch'({ ids }) {
      await store.alarms.vouch(ids);
      announce('alarms', 'activity', 'access');
    },

    async 'alarms.setQuiet'({ keys, isQuiet }) {
      await store.alarms.setQuiet(keys, isQuiet);
      announce('alarms', 'access');
    },
  };
}
