import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { StepDialog } from '../ui/dialog.tsx';
import { NamedAccountForm } from '../ui/named-account-form.tsx';
import { useOverlays } from '../ui/overlays.tsx';

export function WatchDialog() {
  return <StepDialog title="Watch an account" step={WatchForm} />;
}

export function WatchForm({ onDone }: { onDone: () => void }) {
  const { toast } = useOverlays();
  return (
    <NamedAccountForm
      action="Watch"
      hint="You see its balances and activity, and cannot spend from it."
      onSubmit={async (account) => {
        const [name, ...others] = await call('accounts.watch', account);
        if (name && others.length === 0 && name !== account.name.trim())
          toast(`Added to “${visible(name)}”, which has the same id on another chain`);
      }}
      onDone={onDone}
    />
  );
}
