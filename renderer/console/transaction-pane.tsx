import { ArrowDown, ArrowUp, ListPlus, Plus, X } from 'lucide-react';
import { type AccountId, shortId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { canSend } from '../api/wallet.ts';
import { useReview } from '../review/use-review.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Checkbox, type Option, Select } from '../ui/choice.tsx';
import { DAY, HOUR, YEAR } from '../ui/durations.ts';
import { Form } from '../ui/form.tsx';
import { EmptyState } from '../ui/page.tsx';
import { CallForm, useProblems } from './call-form.tsx';
import { useConsole } from './console-state.ts';

const DELIVERIES: Option<number | null>[] = [
  { id: 'null', value: null, text: 'Send it now' },
  ...Object.entries({
    'an hour': HOUR,
    'a day': DAY,
    'a week': 7 * DAY,
    '30 days': 30 * DAY,
    'a year': YEAR,
  }).map(([time, value]) => ({ id: String(value), value, text: `Keep it, valid for ${time}` })),
];

export function TransactionPane({ onSearch }: { onSearch: () => void }) {
  const { chain, operations, adding, keepFor, set } = useConsole();
  const { accounts, account, keys, signers } = useAccountAndSigners();
  const problems = useProblems();
  const review = useReview();
  if (operations.length === 0) {
    return (
      <EmptyState
        icon={ListPlus}
        title="No operation yet"
        action={<Button onPress={onSearch}>Find an operation</Button>}
      >
        Open one from the list. More can then be added to the same transaction.
      </EmptyState>
    );
  }

  async function submit() {
    if (!(await problems.check(operations))) return;
    const calls = operations.map((item) => item.call);
    const draft = { chainRid: chain.rid, operations: calls, account, signers, keepFor };
    // What is signed stays, to be run again, but must not slip into the next transaction.
    await review(await call('console.draft', draft), () => set({ adding: false }));
  }
  return (
    <Form
      action="Review"
      progress="Checking with the chain…"
      otherActions={<span className="small grow">Nothing is signed until you approve the review.</span>}
      onSubmit={submit}
    >
      {operations.map((item, position) => (
        <CallForm
          key={item.id}
          item={item}
          problems={problems}
          takesFocus={position === operations.length - 1}
          actions={<OperationActions position={position} />}
        />
      ))}
      <div className="inline">
        <Button
          icon={Plus}
          onPress={() => {
            set({ adding: true });
            onSearch();
          }}
        >
          Add an operation
        </Button>
        <span role="status" className="small">
          {adding && 'Each operation that you open is added.'}
        </span>
      </div>

      <section aria-label="Signing" className="signing stack">
        <div className="columns">
          {chain.library !== null && (
            <Select
              label="Add auth for"
              options={accounts}
              chosen={String(account)}
              onChange={(account) => set({ account, pastedAuth: null })}
            />
          )}
          <Select
            label="After signing"
            options={DELIVERIES}
            chosen={String(keepFor)}
            onChange={(keepFor) => set({ keepFor })}
          />
        </div>
        <fieldset className="signers">
          <legend>{account === null ? 'Signers' : 'Signers besides those of the auth'}</legend>
          {keys.length === 0 && <span className="small">This wallet has no Chromia key.</span>}
          {keys.map(({ id, name }) => (
            <Checkbox
              key={id}
              isSelected={signers.includes(id)}
              onChange={(signs) =>
                set({ signers: signs ? [...signers, id] : signers.filter((each) => each !== id) })
              }
            >
              <span>
                {visible(name)} <span className="small">{shortId(id)}</span>
              </span>
            </Checkbox>
          ))}
        </fieldset>
      </section>
    </Form>
  );
}

/** Until the user chooses, the first account authorises. Where there is none, the first key signs. */
function useAccountAndSigners() {
  const consoleState = useConsole();
  const own = consoleState.wallet.accounts;
  const keys = consoleState.wallet.keys.filter(
    ({ kind, origin }) => kind === 'chromia' && origin.kind !== 'login',
  );
  const { pastedAuth } = consoleState;
  const wanted = pastedAuth
    ? (pastedAuth.account ?? consoleState.account ?? undefined)
    : consoleState.account;
  const chosen = wanted === undefined ? (own.find(canSend)?.id ?? null) : wanted;
  const account = consoleState.chain.library === null ? null : chosen;
  const ids = keys.map(({ id }) => id);
  const signers =
    consoleState.signers?.filter((id) => ids.includes(id)) ?? ids.slice(0, account === null ? 1 : 0);

  // A pasted line may name an account that the wallet has not seen. It must not give way to another.
  const unseen =
    account !== null && !own.some(({ id }) => id === account)
      ? [{ id: account, name: 'Pasted account' }]
      : [];
  const accounts: Option<AccountId | null>[] = [
    ...[...own, ...unseen].map(({ id, name }) => ({
      id,
      value: id,
      text: `${visible(name)} · ${shortId(id)}`,
    })),
    { id: 'null', value: null, text: 'No account' },
  ];
  return { accounts, account, keys, signers };
}

function OperationActions({ position }: { position: number }) {
  const { operations, adding, set } = useConsole();
  const others = operations.toSpliced(position, 1);
  const move = (by: number) =>
    set({ operations: others.toSpliced(position + by, 0, ...operations.slice(position, position + 1)) });
  return (
    <>
      {others.length > 0 && (
        <>
          <IconButton icon={ArrowUp} label="Move up" isDisabled={position === 0} onPress={() => move(-1)} />
          <IconButton
            icon={ArrowDown}
            label="Move down"
            isDisabled={position === others.length}
            onPress={() => move(1)}
          />
        </>
      )}
      <IconButton
        icon={X}
        label="Remove the operation"
        onPress={() => set({ operations: others, adding: adding && others.length > 0 })}
      />
    </>
  );
}
