import { CalendarClock, HandCoins, Hourglass, KeyRound, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatBalance } from '../../shared/assets.ts';
import type { AttentionView } from '../../shared/contract/attention.ts';
import { shortId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { OpenAccountDialog } from '../access/registration/open-account-dialog.tsx';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { accountOf } from '../api/wallet.ts';
import { useNavigation } from '../navigation/navigation.ts';
import type { ShowReview } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { RowNetworkBadge } from '../ui/network.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { IconBadge, Row } from '../ui/page.tsx';
import { partyName } from '../ui/party-name.ts';

const ICONS = { unclaimed: Hourglass, deposit: HandCoins, subscription: CalendarClock, key: KeyRound };

export function AttentionRow({ item, review }: { item: AttentionView; review: ShowReview }) {
  const { chain, accountId, isDue } = item;
  const ref = { chainRid: chain.rid, accountId };
  const account = accountOf(useApiQuery('accounts.list', {}), ref);
  const { navigate } = useNavigation();
  const { open } = useOverlays();
  const recall = useAction(async ({ txRid, opIndex }: Extract<AttentionView, { kind: 'unclaimed' }>) =>
    review(await call('attention.recall', { account: ref, txRid, opIndex })),
  );
  const claim = useAction(async ({ key }: Extract<AttentionView, { kind: 'deposit' }>) => {
    const request = await call('registration.claim', { chainRid: chain.rid, key });
    return request ? review(request) : open(<OpenAccountDialog chain={chain} owner={key} />);
  });
  const where = visible(chain.name);
  const owner = `${visible(account?.name ?? shortId(accountId))} on ${where}`;
  const who = item.parties.map(partyName).join(', ');
  const row = (title: string, detail: string, action: ReactNode) => (
    <>
      <Row
        icon={<IconBadge icon={ICONS[item.kind]} tone="caution" />}
        title={
          <>
            {title}
            <RowNetworkBadge kind={chain.network.kind} />
          </>
        }
        detail={detail}
      >
        {action}
      </Row>
      <FailureNotice failure={recall.failure ?? claim.failure} />
    </>
  );

  switch (item.kind) {
    case 'unclaimed':
      return row(
        `Not claimed yet: ${visible(formatBalance(item))} to ${who}`,
        `It waits on ${where} until its recipient opens an account. You can take it back ${isDue ? 'now' : `after ${formatTime(item.recallAt)}`}.`,
        isDue && (
          <Button icon={Undo2} isPending={recall.pending} onPress={() => recall.run(item)}>
            Take it back
          </Button>
        ),
      );
    case 'deposit':
      return row(
        `Waiting for you on ${where}: ${visible(item.amounts?.map(formatBalance).join(', ') ?? 'a deposit')}`,
        `Open an account there with ${who} to claim it. Until then its sender may take it back.`,
        <Button isPending={claim.pending} onPress={() => claim.run(item)}>
          Claim it
        </Button>,
      );
    case 'subscription':
      return row(
        `The subscription of ${owner} ${isDue ? 'has ended' : 'ends soon'}`,
        `${isDue ? 'Since' : 'After'} ${formatTime(item.until)} the account can do little but renew it.`,
        <Button onPress={() => navigate('Access', { account })}>Renew</Button>,
      );
    case 'key':
      return row(
        `A key of ${owner} expires soon`,
        `${who} works until ${formatTime(item.until)}.`,
        <Button onPress={() => navigate('Access', { account })}>Show access</Button>,
      );
  }
}
