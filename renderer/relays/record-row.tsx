import { useSuspenseQuery } from '@tanstack/react-query';
import { BookUser, ChevronDown, ChevronUp, Download, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { sizeInWords } from '../../shared/bytes.ts';
import type { Input } from '../../shared/contract/index.ts';
import { BOOK_SCOPE, type RecordView, type ScopeView } from '../../shared/contract/relays.ts';
import { shortId } from '../../shared/ids.ts';
import { visible, visibleLines } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { queryOf } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { useReviewAction } from '../review/use-review.ts';
import { IconButton } from '../ui/button.tsx';
import { FailureNotice, Tag } from '../ui/notice.tsx';
import { useToastSaved } from '../ui/overlays.tsx';
import { Row } from '../ui/page.tsx';
import { QueryBoundary } from '../ui/query-boundary.tsx';
import { useAddressBookPreview } from './address-book-pane.tsx';

export function RecordRow({ set, scope, record }: { set: string; scope: ScopeView; record: RecordView }) {
  const { position, time, fileName, content } = record;
  const recordRef = { set, fingerprint: scope.fingerprint, position };
  const toastSaved = useToastSaved();
  const remove = useReviewAction(() => call('relayRecords.draftRemoval', recordRef));
  const restore = useAddressBookPreview(set, position);
  const save = useAction(() => call('relayRecords.save', recordRef).then(toastSaved));
  const [isOpen, setOpen] = useState(false);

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
    fileName === null && content.kind === 'text' && !isOpen ? (
      <span className="relay-text">
        {visibleLines(content.beginning)}
        {!content.isWhole && '…'}
      </span>
    ) : (
      visible(fileName ?? (content.kind === 'text' ? 'Text' : 'Binary data'))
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
        {content.kind === 'text' && (fileName !== null || !content.isWhole) && (
          <IconButton
            icon={isOpen ? ChevronUp : ChevronDown}
            label={isOpen ? 'Fold the text' : 'Read the whole text'}
            aria-expanded={isOpen}
            onPress={() => setOpen(!isOpen)}
          />
        )}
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
      {isOpen && (
        <QueryBoundary>
          <WholeText record={recordRef} />
        </QueryBoundary>
      )}
      <FailureNotice failure={remove.failure ?? save.failure ?? restore.failure} />
    </li>
  );
}

/** An opened record is not to linger in the page. */
function WholeText({ record }: { record: Input<'relayRecords.text'> }) {
  const text = useSuspenseQuery({ ...queryOf('relayRecords.text', record), gcTime: 0 }).data;
  return <p className="relay-text whole">{visibleLines(text)}</p>;
}
