import { BookUser, Download, Trash2 } from 'lucide-react';
import { sizeInWords } from '../../shared/bytes.ts';
import { BOOK_SCOPE, type RecordView, type ScopeView } from '../../shared/contract/relays.ts';
import { shortId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { useReview } from '../review/use-review.ts';
import { IconButton } from '../ui/button.tsx';
import { FailureNotice, Tag } from '../ui/notice.tsx';
import { useToastSaved } from '../ui/overlays.tsx';
import { Row } from '../ui/page.tsx';
import { useAddressBookPreview } from './address-book-pane.tsx';

export function RecordRow({ set, scope, record }: { set: string; scope: ScopeView; record: RecordView }) {
  const { position, time, fileName, content } = record;
  const recordRef = { set, fingerprint: scope.fingerprint, position };
  const review = useReview();
  const toastSaved = useToastSaved();
  const remove = useAction(async () => review(await call('relayRecords.draftRemoval', recordRef)));
  const restore = useAddressBookPreview(set, position);
  const save = useAction(() => call('relayRecords.save', recordRef).then(toastSaved));

  if (content.kind === 'removal') {
    return (
      <li>
        <Row
          title={fileName === null ? 'A record' : visible(fileName)}
          detail={`Removed ${formatTime(time)} · its hash was ${shortId(content.removed)}`}
        />
      </li>
    );
  }
  const title =
    fileName === null && content.kind === 'text' ? (
      <span className="relay-text">
        {content.beginning.split(/\r?\n/).map(visible).join('\n')}
        {!content.isWhole && '…'}
      </span>
    ) : (
      visible(fileName ?? 'Binary data')
    );
  const detail = (
    <span className="inline">
      <Tag tone={content.isPublic ? 'caution' : undefined}>{content.isPublic ? 'Public' : 'Encrypted'}</Tag>
      {sizeInWords(content.bytes)} · {formatTime(time)}
    </span>
  );
  return (
    <li>
      <Row title={title} detail={detail}>
        {scope.name === BOOK_SCOPE ? (
          <IconButton
            icon={BookUser}
            label="Restore this one…"
            isPending={restore.pending}
            onPress={() => restore.run()}
          />
        ) : (
          <IconButton
            icon={Download}
            label="Save as a file…"
            isPending={save.pending}
            onPress={() => save.run()}
          />
        )}
        <IconButton icon={Trash2} label="Remove" isPending={remove.pending} onPress={() => remove.run()} />
      </Row>
      <FailureNotice failure={remove.failure ?? save.failure ?? restore.failure} />
    </li>
  );
}
