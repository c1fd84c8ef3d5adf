import { BookUser } from 'lucide-react';
import { symbolOf } from '../../shared/assets.ts';
import { shortId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { IconButton } from '../ui/button.tsx';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { useConsole } from './console-state.ts';

/** The ids that the wallet knows on this chain, for a box that takes bytes. */
export function KnownIds({ about, onPick }: { about: string; onPick: (id: string) => void }) {
  const { chain, wallet } = useConsole();
  const { accounts, contacts, keys } = wallet;
  const known = [
    ...accounts.map(({ id, name }) => ({ id, name, what: 'account' })),
    ...contacts.map(({ accountId: id, name }) => ({ id, name, what: 'contact' })),
    ...accounts.flatMap(({ balances }) =>
      balances.map(({ asset }) => ({ id: asset.id, name: symbolOf(asset), what: 'asset' })),
    ),
    ...keys.map(({ id, name }) => ({ id, name, what: 'key' })),
    { id: chain.rid, name: chain.name, what: 'chain' },
  ];
  return (
    <Menu trigger={<IconButton icon={BookUser} label={`Pick an id for ${about}`} />}>
      {[...new Map(known.map((each) => [each.what + each.id, each]))].map(([key, { id, name, what }]) => (
        <MenuItem key={key} label={name} onAction={() => onPick(id)}>
          <bdi className="truncate grow">{visible(name)}</bdi>
          <span className="small">
            {what} {shortId(id)}
          </span>
        </MenuItem>
      ))}
    </Menu>
  );
}
