import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import { shortId } from '../../shared/ids.ts';
import { queryOf } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { Button } from '../ui/button.tsx';
import { Form } from '../ui/form.tsx';
import { Notice } from '../ui/notice.tsx';

export function BrowserWalletForm({ onDone }: { onDone: () => void }) {
  return (
    <Form action="Open my browser" onSubmit={() => call('browser.connect', {}).then(onDone)}>
      <p className="muted">
        A page opens in your browser and asks MetaMask, or another wallet there, for its address. The key
        stays where it is, also on a hardware wallet. For each signature you review here first, and then
        confirm there.
      </p>
      <BrowserWalletPrompt />
    </Form>
  );
}

/** Shown while a page in the user's browser has yet to answer. Leaving it behind cancels that page. */
export function BrowserWalletPrompt() {
  const { data: wait } = useQuery(queryOf('browser.waiting', {}));
  // A lock refuses the call, and has ended the wait itself.
  useEffect(() => () => void call('browser.cancel', {}).catch(() => undefined), []);
  if (!wait) return null;
  return (
    <div ref={(element) => element?.scrollIntoView({ block: 'center' })}>
      <Notice tone="info" role="status">
        <div className="inline">
          <p className="grow">
            {wait.address
              ? `Go on in your browser: its wallet is asked to sign with ${shortId(wait.address)}. A login key, under Access, spares you this for what it covers.`
              : 'Go on in your browser.'}
          </p>
          <Button onPress={() => call('browser.cancel', {})}>Stop waiting</Button>
        </div>
      </Notice>
    </div>
  );
}
