import type { TxRid } from '../../shared/ids.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { Button } from '../ui/button.tsx';
import { Field } from '../ui/field.tsx';
import { Form } from '../ui/form.tsx';
import { CopyableId } from '../ui/id.tsx';
import { useClose } from '../ui/overlays.tsx';
import { DescriptionItem, DescriptionList } from '../ui/page.tsx';

/** Stands in for the receipt of another program's login, until that program's signature has been entered. */
export function CountersignForm({ txRid, deadline }: { txRid: TxRid; deadline: number | null }) {
  return (
    <Form
      action="Send"
      otherActions={<Button onPress={useClose()}>Later</Button>}
      onSubmit={(field) => call('logins.countersign', { txRid, signature: field('signature') })}
    >
      <h3>The program must sign too</h3>
      <p className="muted">
        A key is added only with its own consent. Have the program sign this digest as it stands
        {deadline !== null && `, by ${formatTime(deadline)}`}. Latchkey then sends the login. If you close
        this, it waits under Access. To cancel, just leave it: nothing is sent without that signature.
      </p>
      <DescriptionList>
        <DescriptionItem label="Digest">
          <CopyableId id={txRid} what="digest" />
        </DescriptionItem>
      </DescriptionList>
      <Field
        name="signature"
        label="Its signature"
        variant="code"
        rows={3}
        hint="secp256k1, r and s: 128 hex digits"
      />
    </Form>
  );
}
