import { BookDown, BookUp } from 'lucide-react';
import type { BookChange, BookPreview } from '../../shared/contract/relays.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { useReviewAction } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { Form } from '../ui/form.tsx';
import { FullId } from '../ui/id.tsx';
import { FailureNotice, Notice, Tag } from '../ui/notice.tsx';
import { useClose, useOverlays } from '../ui/overlays.tsx';
import { IconBadge, Row } from '../ui/page.tsx';

const NOUNS = { contact: 'Contact', account: 'Your account', key: 'Your key', note: 'Note on a transaction' };
const ACTIONS = { add: 'Add', rename: 'Rename', keep: 'Leave out', absent: 'Leave out' };

export function AddressBookPane({ set, isLocal }: { set: string; isLocal: boolean }) {
  const save = useReviewAction(() => call('relayAddressBook.draft', { set }));
  const restore = useAddressBookPreview(set, null);
  return (
    <>
      {isLocal && (
        <Notice tone="info">
          A book that is saved here stays on this computer. To have it on another, import a relay set first.
        </Notice>
      )}
      <div className="card">
        <Row
          icon={<IconBadge icon={BookUp} />}
          title="Save it to these relays"
          detail="Your contacts, the names of your accounts and keys, and your notes, as one encrypted record."
        >
          <Button isPending={save.pending} onPress={() => save.run()}>
            Save the address book
          </Button>
        </Row>
        <FailureNotice failure={save.failure} />
        <Row
          icon={<IconBadge icon={BookDown} />}
          title="Restore it on this computer"
          detail="You see each change first. Nothing is synced by itself, and no contact that you have is changed."
        >
          <Button isPending={restore.pending} onPress={() => restore.run()}>
            Preview a restore
          </Button>
        </Row>
        <FailureNotice failure={restore.failure} />
      </div>
    </>
  );
}

export function useAddressBookPreview(set: string, position: number | null) {
  const { open } = useOverlays();
  return useAction(async () =>
    open(<PreviewDialog preview={await call('relayAddressBook.preview', { set, position })} />),
  );
}

function PreviewDialog({ preview: { digest, savedAt, changes, unchanged } }: { preview: BookPreview }) {
  const close = useClose();
  const { toast } = useOverlays();
  const made = changes.filter(isMade);
  async function restore() {
    await call('relayAddressBook.restore', { digest });
    toast(`Made ${pluralize(made.length, 'change')}`);
    close?.();
  }
  return (
    <Dialog wide title="Restore the address book">
      <p className="muted">
        Saved {formatTime(savedAt)}.
        {unchanged > 0 && ` ${unchanged} of its entries ${unchanged === 1 ? 'is' : 'are'} here already.`}
        {made.length === 0 && ' There is nothing to restore.'}
      </p>
      {changes.length > 0 && (
        <div className="card">
          <ul aria-label="Changes">
            {[...[...made, ...changes.filter((change) => !isMade(change))].entries()].map(
              ([position, change]) => (
                <ChangeRow key={position} change={change} />
              ),
            )}
          </ul>
        </div>
      )}
      {made.length > 0 ? (
        <Form action={`Make ${pluralize(made.length, 'change')}`} onSubmit={restore} />
      ) : (
        <DoneActions />
      )}
    </Dialog>
  );
}

function ChangeRow({ change }: { change: BookChange }) {
  const { what, id, chainName, text, action, present } = change;
  const why = {
    add: null,
    rename: `It is called ${present} here.`,
    keep: `This wallet keeps its own: ${present}.`,
    absent: 'This wallet does not have it yet. Add it, then restore again.',
  }[action];
  return (
    <li>
      <Row
        title={
          <>
            <bdi>{visible(text)}</bdi>
            <span className="small">
              {[NOUNS[what], chainName && visible(chainName)].filter(Boolean).join(' on ')}
            </span>
          </>
        }
        detail={
          <>
            <FullId id={id} />
            {why && <p>{visible(why)}</p>}
          </>
        }
      >
        <Tag tone={isMade(change) ? 'accent' : undefined}>{ACTIONS[action]}</Tag>
      </Row>
    </li>
  );
}

function isMade({ action }: BookChange): boolean {
  return action === 'add' || action === 'rename';
}
