import { MessageSquareText } from 'lucide-react';
import type { AccountRef } from '../../shared/contract/call.ts';
import { call } from '../api/call.ts';
import { useLatestApiQuery } from '../api/use-latest-api-query.ts';
import { useReviewAction } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { IconBadge, Row } from '../ui/page.tsx';

/** Shown only on a chain that has memos, and only once it has answered. */
export function MemoRequirement({ account }: { account: AccountRef }) {
  const { data: demands } = useLatestApiQuery('payments.memoDemand', { account });
  const change = useReviewAction(() => call('payments.setMemoDemand', { account, demands: !demands }));
  if (typeof demands !== 'boolean') return null;
  return (
    <>
      <Row
        icon={<IconBadge icon={MessageSquareText} tone={demands ? 'accent' : undefined} />}
        title={demands ? 'Senders must add a memo' : 'Memos are off'}
        detail={
          demands
            ? 'The chain refuses a transfer to this account without one.'
            : 'A memo is a short note from the sender, such as an order number.'
        }
      >
        <Button isPending={change.pending} onPress={() => change.run()}>
          {demands ? 'Stop requiring memos' : 'Require memos'}
        </Button>
      </Row>
      <FailureNotice failure={change.failure} />
    </>
  );
}
