import { call } from '../api/call.ts';
import { SomeoneForm } from '../ui/someone-form.tsx';

export function WatchForm({ onDone }: { onDone: () => void }) {
  return (
    <SomeoneForm action="Watch" onSubmit={(someone) => call('accounts.watch', someone)} onDone={onDone} />
  );
}
