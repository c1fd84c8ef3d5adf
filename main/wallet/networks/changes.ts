import { formatBalance } from '../../../shared/assets.ts';
import type { ArchivedItem, ChainNotice } from '../../../shared/contract/networks.ts';
import { visible } from '../../../shared/text.ts';
import type { ArchiveRecord } from '../../store/tables/archive.ts';
import type { ChainFacts, ChainRecord } from '../../store/tables/chains.ts';
import { describeLibrary } from '../../tokens/library.ts';
import type { Calls, Parts } from '../calls.ts';

const ARCHIVE_SHOWN = 200;

/** What became of a chain between two surveys. */
export function changeBetween(
  before: ChainRecord,
  after: ChainRecord,
): Pick<ChainNotice, 'kind' | 'details'> {
  if (before.genesis !== after.genesis) return { kind: 'wiped', details: [] };
  const [was, is] = [inWords(before.facts), inWords(after.facts)];
  return { kind: 'updated', details: is.filter((sentence) => !was.includes(sentence)) };
}

function inWords({ library, hashVersion, openRegistration, standardOperations }: ChainFacts): string[] {
  return [
    library ? `It now runs ${describeLibrary(library)}.` : 'It no longer has a token library.',
    `It now uses hash version ${hashVersion}.`,
    openRegistration ? 'Anyone can now open an account.' : 'Accounts can no longer be opened for free.',
    standardOperations ? 'Transactions now get a deadline.' : 'Transactions no longer get a deadline.',
  ];
}

export function changeCalls({ store, chains, announce }: Parts) {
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
