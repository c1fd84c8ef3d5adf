import { call } from '../api/call.ts';
import { SomeoneForm } from '../ui/someone-form.tsx';

export function WatchForm({ onDone }: { onDone: () => void }) {
  return (
    <SomeoneForm
      action="Watch"
      hint="The id of one of the account’s descriptors finds it too."
      onSubmit={(someone) => call('accounts.watch', someone)}
      onDone={onDone}
    />
  );
}
