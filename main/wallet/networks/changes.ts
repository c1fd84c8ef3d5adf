import { formatBalance } from '../../../shared/assets.ts';
import type { ArchivedItem } from '../../../shared/contract/networks.ts';
import { visible } from '../../../shared/text.ts';
import type { ArchiveRecord } from '../../store/tables/archive.ts';
import type { Calls } from '../calls.ts';
import type { NetworkDependencies } from './dependencies.ts';

const ARCHIVE_SHOWN = 200;

export function changeCalls({ store, chains, announce }: NetworkDependencies) {
  return {
    async 'networks.notices'() {
      const [notices, views] = await Promise.all([store.notices.list(), chains.views()]);
      return notices.flatMap(({ chainRid, ...notice }) => {
        const chain = views.find(({ rid }) => rid === chainRid);
        return chain ? [{ ...notice, chain }] : [];
      });
    },

    async 'networks.wrongClock'() {
      // The sandbox runs on this very clock.
      for (const chain of (await chains.views()).filter(({ network }) => network.kind !== 'sandbox')) {
        const aheadBy = chains.clockWatch.aheadOf(chain.rid);
        if (aheadBy !== null) return { chain, aheadBy };
      }
      return null;
    },

    async 'networks.dismissNotices'({ chainRid }) {
      await store.notices.dismiss(chainRid);
      announce('networks');
    },

    async 'networks.archive'({ chainRid }) {
      return (await store.archive.newest(chainRid, ARCHIVE_SHOWN)).map(toItem);
    },
  } satisfies Partial<Calls<'networks'>>;
}

function toItem(row: ArchiveRecord): ArchivedItem {
  const { txRid, timestamp } = row;
  if (row.kind === 'receipt') {
    const sentence = row.review.effects.map((effect) => effect.sentence).join('; ');
    return { txRid, timestamp, sentence, wasConfirmed: row.progress.state === 'confirmed' };
  }
  const amount = visible(formatBalance(row));
  const sentence = `${row.direction === 'in' ? 'Received' : 'Sent'} ${amount}`;
  return { txRid, timestamp, sentence, wasConfirmed: true };
}
