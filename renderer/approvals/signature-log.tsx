import { useSuspenseInfiniteQuery } from '@tanstack/react-query';
import { PenLine } from 'lucide-react';
import type { LogCursor, LoggedSignature } from '../../shared/contract/signing.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { queryKeyOf } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { Effects, SignersAndDeadline, TechnicalDetails } from '../review/effects.tsx';
import { Parts } from '../review/parts.tsx';
import { RequesterCard, RequesterIcon, RequesterName } from '../review/requester.tsx';
import { TargetBanner, TargetTag } from '../review/target.tsx';
import { ReviewWarnings } from '../review/warnings.tsx';
import { Button } from '../ui/button.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { CopyableId } from '../ui/id.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { DescriptionItem, DescriptionList, IconBadge, Row, Section } from '../ui/page.tsx';

export function SignatureLog() {
  const { data, hasNextPage, fetchNextPage } = useSuspenseInfiniteQuery({
    queryKey: queryKeyOf('approvals.log', {}),
    queryFn: ({ pageParam }: { pageParam: LogCursor | null }) => call('approvals.log', { after: pageParam }),
    initialPageParam: null,
    getNextPageParam: ({ next }) => next,
  });
  const entries = data.pages.flatMap(({ items }) => items);
  return (
    <Section title="Signed">
      {entries.map((entry) => (
        <LogRow key={entry.id} entry={entry} />
      ))}
      {entries.length === 0 && (
        <p className="row muted">All that you approve is listed here, with who asked.</p>
      )}
      {hasNextPage && (
        <div className="row">
          <Button onPress={() => fetchNextPage()}>Show older</Button>
        </div>
      )}
    </Section>
  );
}

function LogRow({ entry }: { entry: LoggedSignature }) {
  const { open } = useOverlays();
  const { requester, target, review, signedAt } = entry;
  const sentences = review.effects.map(({ sentence }) => sentence).join(' · ');
  return (
    <Row
      icon={requester ? <RequesterIcon requester={requester} /> : <IconBadge icon={PenLine} />}
      title={<span className="truncate">{visible(sentences)}</span>}
      detail={
        <>
          {formatTime(signedAt)}
          {requester && <> · {requester.origin ?? <RequesterName requester={requester} />}</>}
          {!requester && entry.outcome.kind === 'proposal' && ' · A proposal'}
        </>
      }
    >
      <TargetTag target={target} />
      <Button variant="quiet" onPress={() => open(<SignedDialog entry={entry} />)}>
        Details
      </Button>
    </Row>
  );
}

function SignedDialog({
  entry: { requester, target, review, outcome, signedAt },
}: {
  entry: LoggedSignature;
}) {
  return (
    <Dialog wide title={`Signed ${formatTime(signedAt)}`} banner={<TargetBanner target={target} />}>
      {requester && <RequesterCard requester={requester} />}
      <Effects review={review}>
        <ReviewWarnings warnings={review.warnings} />
      </Effects>
      {review.parts ? <Parts parts={review.parts} /> : <SignersAndDeadline review={review} />}
      {outcome.kind === 'transaction' && (
        <DescriptionList>
          <DescriptionItem label="Transaction">
            <CopyableId id={outcome.txRid} what="transaction id" />
          </DescriptionItem>
        </DescriptionList>
      )}
      <TechnicalDetails review={review} />
      <DoneActions />
    </Dialog>
  );
}
