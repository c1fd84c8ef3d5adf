import { useState } from 'react';
import type { AccountRef } from '../../shared/contract/call.ts';
import type { KeyView } from '../../shared/contract/keys.ts';
import type { Leaked } from '../../shared/contract/rescue.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import type { PhraseId } from '../../shared/keys.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { accountOf } from '../api/wallet.ts';
import { NewPhrase } from '../phrase/new-phrase.tsx';
import { useReviewAction } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { Checkbox } from '../ui/choice.tsx';
import { Dialog, DialogMessage } from '../ui/dialog.tsx';
import { Form } from '../ui/form.tsx';
import { Disclosure, FailureNotice } from '../ui/notice.tsx';
import { useClose } from '../ui/overlays.tsx';
import { LoadingMessage } from '../ui/progress.tsx';

/** From "which key?" through a new phrase to the plan's review. `account` is the one that someone else has used. */
export function RescueDialog({ account }: { account?: AccountRef | undefined }) {
  const close = useClose();
  const [leaked, setLeaked] = useState<Leaked>();
  const [offersUnused, setOffersUnused] = useState(false);
  const plan = useReviewAction((leaked: Leaked) => call('rescue.request', { leaked, account }));

  async function choose(chosen: Leaked) {
    if (chosen.length === 0) throw new LatchkeyError('Choose the key or the phrase that has leaked.');
    call('rescue.search', { leaked: chosen }).catch(() => undefined);
    setOffersUnused(await call('rescue.hasUnusedPhrase', { leaked: chosen }));
    setLeaked(chosen);
  }

  /** Otherwise a phrase that is on no paper would be offered for the next account. */
  function giveUp(phrase: PhraseId) {
    setLeaked((chosen = []) => [...chosen, phrase]);
    setOffersUnused(false);
  }

  if (!leaked) {
    return (
      <Dialog title="A key has leaked">
        <LeakForm account={account} onChosen={choose} />
      </Dialog>
    );
  }
  if (!plan.argument) {
    return (
      <Dialog title="Your new recovery phrase">
        {offersUnused ? (
          <UnusedPhrase onUse={() => plan.run(leaked)} onDecline={giveUp} />
        ) : (
          <NewPhrase onDone={() => plan.run(leaked)} />
        )}
      </Dialog>
    );
  }
  return (
    <Dialog title="Making the plan">
      {plan.pending && <LoadingMessage>Looking for your accounts on every chain…</LoadingMessage>}
      <FailureNotice failure={plan.failure} />
      <div className="actions">
        <Button onPress={close}>Cancel</Button>
        {plan.failure && (
          <Button variant="primary" onPress={() => plan.run(leaked)}>
            Try again
          </Button>
        )}
      </div>
    </Dialog>
  );
}

/** After a rescue that was broken off, whose paper may have been thrown away. */
function UnusedPhrase({ onUse, onDecline }: { onUse(): void; onDecline(phrase: PhraseId): void }) {
  const phrase = useApiQuery('keys.list', {}).phrases.at(-1);
  if (!phrase) return null;
  return (
    <Form
      action="I have it on paper"
      otherActions={<Button onPress={() => onDecline(phrase.id)}>Make another</Button>}
      onSubmit={async () => onUse()}
    >
      <p className="muted lead">
        You made “{visible(phrase.name)}” within the last hour, and no account uses it yet. If you still have
        its words and nobody else has seen them, your accounts can go to it.
      </p>
      <p className="small">
        If you make another, the rescue marks this one as leaked, so that nothing uses it.
      </p>
    </Form>
  );
}

const sourceOf = ({ id, origin }: KeyView) => (origin.kind === 'derived' ? origin.phraseId : id);

function LeakForm({
  account,
  onChosen,
}: {
  account: AccountRef | undefined;
  onChosen(leaked: Leaked): Promise<void>;
}) {
  const ring = useApiQuery('keys.list', {});
  const accounts = useApiQuery('accounts.list', {});
  const keys = ring.keys.filter(({ origin }) => origin.kind !== 'login');
  const [chosen, setChosen] = useState<Leaked>(() => {
    const acting = (account && accountOf(accounts, account)?.keys) ?? [];
    const suspects = new Set(keys.filter(({ id }) => acting.includes(id)).map(sourceOf));
    const all = new Set(keys.map(sourceOf));
    return [...(all.size === 1 ? all : suspects)];
  });
  if (keys.length === 0)
    return (
      <DialogMessage>This wallet holds no key. Import the one that leaked, then come back.</DialogMessage>
    );

  const choice = (id: Leaked[number], label: string) => (
    <Checkbox
      key={id}
      isSelected={chosen.includes(id)}
      onChange={(isOn) => setChosen(isOn ? [...chosen, id] : chosen.filter((each) => each !== id))}
    >
      {visible(label)}
    </Checkbox>
  );
  const derived = keys.filter(({ origin }) => origin.kind === 'derived');
  return (
    <Form action="Continue" onSubmit={() => onChosen(chosen)}>
      <p className="muted lead">
        You write down a new recovery phrase, and Latchkey hands your accounts on every chain over to it.
        Their ids and balances stay, and their logins and connected apps end. Nothing changes until you
        approve the plan.
      </p>
      <fieldset className="stack tight">
        <legend>What might someone else have?</legend>
        {ring.phrases.length > 0 && <p className="small">If you are not sure, choose the whole phrase.</p>}
        {ring.phrases.map(({ id, name, isLeaked }) =>
          choice(id, `${name}${isLeaked ? ' (leaked)' : ''}, with all its keys`),
        )}
        {keys.filter((key) => !derived.includes(key)).map(({ id, name }) => choice(id, name))}
        {derived.length > 0 && (
          <Disclosure title="Only one key of a phrase">
            <div className="stack tight">{derived.map(({ id, name }) => choice(id, name))}</div>
          </Disclosure>
        )}
      </fieldset>
    </Form>
  );
}
