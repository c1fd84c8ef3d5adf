import type { OpenedProposal, ProposalView } from '../../shared/contract/proposals.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { Button } from '../ui/button.tsx';
import { Field } from '../ui/field.tsx';
import { Form } from '../ui/form.tsx';
import { CopyableId, CopyButton } from '../ui/id.tsx';
import { DescriptionItem, DescriptionList } from '../ui/page.tsx';

interface Props {
  proposal: ProposalView;
  onAdded(opened: OpenedProposal): void;
  onBack(): void;
}

/** For a signer that reads no file: a hardware module, a script, another wallet. */
export function ExternalSignatureForm({ proposal: { id, digest, tallies }, onAdded, onBack }: Props) {
  const message = tallies.find((tally) => tally.message !== null)?.message;
  return (
    <Form
      action="Add the signature"
      otherActions={<Button onPress={onBack}>Back</Button>}
      onSubmit={(field) =>
        call('proposals.addSignature', { id, signature: field('signature') }).then(onAdded)
      }
    >
      {message ? (
        <>
          <p className="muted">
            Have one of the missing addresses sign this as a personal message (EIP-191).
          </p>
          <pre className="operations">{message.split('\n').map(visible).join('\n')}</pre>
          <div>
            <CopyButton text={message}>Copy the message</CopyButton>
          </div>
        </>
      ) : (
        <>
          <p className="muted">
            Have one of the missing keys sign these 32 bytes with ECDSA on secp256k1, without hashing them
            again. That tool cannot show what it signs, so compare the digest with care.
          </p>
          <DescriptionList>
            <DescriptionItem label="Digest">
              {digest ? <CopyableId id={digest} what="digest" /> : 'One of the two in the proposal’s warning'}
            </DescriptionItem>
          </DescriptionList>
        </>
      )}
      <Field
        autoFocus
        name="signature"
        label="Signature"
        variant="code"
        rows={3}
        hint={message ? 'In hex: r, s and v, 130 digits.' : 'In hex: r and s, 128 digits.'}
      />
    </Form>
  );
}
