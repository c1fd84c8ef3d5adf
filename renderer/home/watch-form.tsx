import { call } from '../api/call.ts';
import { NamedAccountForm } from '../ui/named-account-form.tsx';

export function WatchForm({ onDone }: { onDone: () => void }) {
  return (
    <NamedAccountForm
      action="Watch"
      hint="The id of one of the account’s descriptors finds it too."
      onSubmit={(account) => call('accounts.watch', account)}
      onDone={onDone}
    />
  );
}
