import './values.css';
import { Check, Copy } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { Party } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { Button, IconButton } from './button.tsx';
import { Identicon } from './identicon.tsx';

const COPIED_MS = 2000;
const EVM_ADDRESS_DIGITS = 40;

/** In groups of eight for the eye. Selected and copied, it has no spaces. */
export function FullId({ id, isEvm = false }: { id: string; isEvm?: boolean }) {
  return (
    <code className="full-id">
      {isEvm && '0x'}
      {[...(isEvm ? id.toLowerCase() : id).matchAll(/.{1,8}/g)].map((group) => (
        <span key={group.index}>{group[0]}</span>
      ))}
    </code>
  );
}

export function CopyableId({ id, what }: { id: string; what: string }) {
  const { icon, copied, copy } = useCopy(id);
  return (
    <span className="copyable">
      <FullId id={id} />
      <IconButton icon={icon} label={copied ? 'Copied' : `Copy ${what}`} onPress={copy} />
    </span>
  );
}

export function CopyButton({ text, children }: { text: string; children: string }) {
  const { icon, copied, copy } = useCopy(text);
  return (
    <Button icon={icon} onPress={copy}>
      {copied ? 'Copied' : children}
    </Button>
  );
}

function useCopy(text: string) {
  const [last, setLast] = useState<string>();
  useEffect(() => {
    if (last === undefined) return;
    const timer = setTimeout(() => setLast(undefined), COPIED_MS);
    return () => clearTimeout(timer);
  }, [last]);
  const copied = last === text;
  return {
    copied,
    icon: copied ? Check : Copy,
    copy: () => call('system.copy', { text }).then(() => setLast(text)),
  };
}

/** An account or a key by its whole id, under the user's name for it. A relay's address is as long as an EVM one. */
export function PartyLabel({
  party: { id, name },
  isOnRelays = false,
}: {
  party: Party;
  isOnRelays?: boolean;
}) {
  return (
    <span className="party">
      <Identicon id={id} size={32} />
      <span className="grow">
        {name !== null && <strong className="truncate">{visible(name)}</strong>}
        <FullId id={id} isEvm={!isOnRelays && id.length === EVM_ADDRESS_DIGITS} />
      </span>
    </span>
  );
}

/** A chain that the wallet has no name for is shown by its whole id. */
export function ChainName({ id, name }: Party) {
  return name === null ? <FullId id={id} /> : <bdi>{visible(name)}</bdi>;
}
