import { useSuspenseInfiniteQuery } from '@tanstack/react-query';
import { PenLine } from 'lucide-react';
import type { LogCursor, LoggedSignature } from '../../shared/contract/signing.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { keyOf } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { AskerCard, AskerEmblem, AskerName } from '../review/asker.tsx';
import { Effects, Operations, Signing } from '../review/effects.tsx';
import { PlaceBand, PlaceTag } from '../review/place.tsx';
import { Button } from '../ui/button.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { CopyableId } from '../ui/id.tsx';
import { Warnings } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Emblem, Fact, Facts, Row, Section } from '../ui/page.tsx';

export function Log() {
  const { data, hasNextPage, fetchNextPage } = useSuspenseInfiniteQuery({
    queryKey: keyOf('approvals.log', {}),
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
        <p className="row soft">All that you approve is listed here, with who asked.</p>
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
  const { asker, place, review, signedAt } = entry;
  const sentences = review.effects.map(({ sentence }) => sentence).join(' · ');
  return (
    <Row
      icon={asker ? <AskerEmblem asker={asker} /> : <Emblem icon={PenLine} />}
      title={<span className="clip">{visible(sentences)}</span>}
      detail={
        <>
          {formatTime(signedAt)} · {asker ? (asker.origin ?? <AskerName asker={asker} />) : 'Your own'}
        </>
      }
    >
      <PlaceTag place={place} />
      <Button variant="quiet" onPress={() => open(<SignedDialog entry={entry} />)}>
        Details
      </Button>
    </Row>
  );
}

function SignedDialog({ entry: { asker, place, review, outcome, signedAt } }: { entry: LoggedSignature }) {
  return (
    <Dialog wide title={`Signed ${formatTime(signedAt)}`} band={<PlaceBand place={place} />}>
      {asker && <AskerCard asker={asker} />}
      <Warnings warnings={review.warnings} />
      <Effects review={review} />
      <Signing review={review} />
      {outcome.kind === 'transaction' && (
        <Facts>
          <Fact label="Transaction">
            <CopyableId id={outcome.txRid} what="transaction id" />
          </Fact>
        </Facts>
      )}
      <Operations review={review} />
      <DoneActions />
    </Dialog>
  );
}
