import { useState } from 'react';
import type { ChainView } from '../../shared/contract/networks.ts';
import type { ContactImport } from '../../shared/contract/payments.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useTokenChains } from '../api/wallet.ts';
import { Button } from '../ui/button.tsx';
import { ChainSelect, NO_TOKEN_CHAIN } from '../ui/chain-select.tsx';
import { Dialog, DialogMessage } from '../ui/dialog.tsx';
import { Form } from '../ui/form.tsx';
import { PartyLabel } from '../ui/id.tsx';
import { RowNetworkBadge } from '../ui/network.tsx';
import { Notice, Tag } from '../ui/notice.tsx';
import { useClose, useOverlays } from '../ui/overlays.tsx';
import { usePage } from '../ui/pager.tsx';
import { SheetField, sheetSource } from '../ui/sheet-field.tsx';

export function ImportContactsDialog() {
  const [preview, setPreview] = useState<ContactImport | null>(null);
  return (
    <Dialog wide title="Import contacts">
      {preview && <Preview preview={preview} onBack={() => setPreview(null)} />}
      <div hidden={preview !== null}>
        <Source onRead={setPreview} />
      </div>
    </Dialog>
  );
}

function Source({ onRead }: { onRead: (preview: ContactImport) => void }) {
  const chains = useTokenChains();
  const [chain = chains[0], setChain] = useState<ChainView>();
  if (!chain) {
    return (
      <div className="stack">
        <DialogMessage>{NO_TOKEN_CHAIN}</DialogMessage>
      </div>
    );
  }
  return (
    <Form
      action="Preview"
      progress="Reading the rows…"
      onSubmit={async (field) =>
        onRead(await call('contacts.preview', { chainRid: chain.rid, source: sheetSource(field) }))
      }
    >
      <ChainSelect chains={chains} chosen={chain} onChange={setChain} />
      <SheetField name="contacts">
        It needs the columns <strong>name</strong> and <strong>account</strong>. A column{' '}
        <strong>chain</strong> overrides the choice above.
      </SheetField>
    </Form>
  );
}

function Preview({
  preview: { added, people, known, problems, ignored },
  onBack,
}: {
  preview: ContactImport;
  onBack: () => void;
}) {
  const chains = useTokenChains();
  const entries = [
    ...added.map(({ chainRid, accountId, name }) => ({ chainRid, id: accountId, name })),
    ...people.map((person) => ({ ...person, chainRid: null })),
  ];
  const contacts = usePage(entries, 20, 'contacts');
  const problemPage = usePage(problems, 5, 'problems');
  const close = useClose();
  const { toast } = useOverlays();
  async function add() {
    if (entries.length > 0)
      toast(`Added ${pluralize(await call('contacts.import', { contacts: added, people }), 'contact')}`);
    close?.();
  }
  return (
    <Form
      action={entries.length > 0 ? `Add ${pluralize(entries.length, 'contact')}` : 'Close'}
      otherActions={
        <Button autoFocus onPress={onBack}>
          Back
        </Button>
      }
      onSubmit={add}
    >
      {problems.length > 0 && (
        <Notice tone="caution">
          <strong>{pluralize(problems.length, 'row')} will be left out</strong>
          {problemPage.shown.map(({ row, problem }) => (
            <p key={row}>
              Row {row}: {visible(problem)}
            </p>
          ))}
          {problemPage.pager}
        </Notice>
      )}
      <div className="inline">
        <p className="muted grow">
          {entries.length} new, {known} in the address book already.
          {ignored.length > 0 && ` Not used: ${visible(ignored.join(', '))}.`}
        </p>
        {contacts.pager}
      </div>
      <ul aria-label="New contacts" className="stack tight">
        {contacts.shown.map(({ chainRid, id, name }) => {
          const chain = chains.find(({ rid }) => rid === chainRid);
          return (
            <li key={`${chainRid}:${id}`} className="inline">
              <span className="grow">
                <PartyLabel party={{ id, name }} />
              </span>
              {chainRid === null && <Tag>Key</Tag>}
              {chain && (
                <span>
                  <RowNetworkBadge kind={chain.network.kind} />
                  <bdi className="small truncate">{visible(chain.name)}</bdi>
                </span>
              )}
            </li>
          );
        })}
      </ul>
    </Form>
  );
}
