import { useQuery } from '@tanstack/react-query';
import { ChevronsUpDown, CircleCheck, CircleX, Laptop, RadioTower, Trash2 } from 'lucide-react';
import { LOCAL_SET, type RelaySetView } from '../../shared/contract/relays.ts';
import { toFailure } from '../../shared/errors.ts';
import { pluralize } from '../../shared/plural.ts';
import type { Relay, RelayHealth } from '../../shared/relays.ts';
import { queryOf } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { useDeveloperMode } from '../api/wallet.ts';
import { Button } from '../ui/button.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Menu, MenuItem, MoreMenu } from '../ui/menu.tsx';
import { FailureNotice, Notice, Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { IconBadge, Row } from '../ui/page.tsx';
import { Spinner } from '../ui/progress.tsx';

const HEALTH_POLL_MS = 3000;

interface Props {
  set: RelaySetView;
  sets: RelaySetView[];
  onChoose: (id: string) => void;
}

export function RelaySetCard({ set, sets, onChoose }: Props) {
  const { open } = useOverlays();
  const { data: health, error } = useQuery({
    ...queryOf('relays.health', { set: set.id }),
    refetchInterval: HEALTH_POLL_MS,
    gcTime: 0,
  });
  const isLocal = set.id === LOCAL_SET;
  const healthy = health?.relays.filter(({ trouble }) => !trouble).length;
  const detail = isLocal
    ? 'A relay inside this wallet. No other computer or backup has its records.'
    : healthy === undefined
      ? `Asking ${pluralize(set.relays.length, 'relay')}…`
      : `${healthy} of ${pluralize(set.relays.length, 'relay')} healthy. More than two thirds must agree to store a record.`;
  return (
    <>
      <Row
        icon={<IconBadge icon={isLocal ? Laptop : RadioTower} />}
        title={
          <>
            <bdi>{set.name}</bdi>
            {health && (
              <Tag tone={health.canCommit ? 'accent' : 'danger'}>
                {health.canCommit ? 'Ready' : 'Too few relays'}
              </Tag>
            )}
          </>
        }
        detail={detail}
      >
        {sets.length > 1 && (
          <Menu trigger={<Button icon={ChevronsUpDown}>Switch set</Button>}>
            {sets.map(({ id, name }) => (
              <MenuItem
                key={id}
                icon={id === LOCAL_SET ? Laptop : RadioTower}
                label={name}
                onAction={() => onChoose(id)}
              />
            ))}
          </Menu>
        )}
        {!isLocal && (
          <MoreMenu about={set.name}>
            <MenuItem
              destructive
              icon={Trash2}
              label="Forget"
              onAction={() => open(<ForgetDialog set={set} />)}
            />
          </MoreMenu>
        )}
      </Row>
      {!isLocal && (
        <div className="relay-tiles">
          {set.relays.map((relay, i) => (
            <RelayHealthTile key={relay.key} relay={relay} health={health?.relays[i]} />
          ))}
        </div>
      )}
      {set.warnings.length > 0 && (
        <div>
          <Notice tone="caution">{set.warnings.join(' ')}</Notice>
        </div>
      )}
      <FailureNotice failure={error && toFailure(error)} />
    </>
  );
}

function RelayHealthTile({
  relay: { name, url },
  health,
}: {
  relay: Relay;
  health: RelayHealth | undefined;
}) {
  const Icon = !health ? Spinner : health.trouble ? CircleX : CircleCheck;
  const trouble = health?.trouble?.message;
  const isDeveloper = useDeveloperMode();
  const healthy = ({ height }: RelayHealth) => (isDeveloper ? `Healthy, at block ${height}` : 'Healthy');
  return (
    <section aria-label={name} className="relay-tile" data-tone={health && (trouble ? 'danger' : 'accent')}>
      <Icon />
      <div className="grow">
        <strong className="truncate">{name}</strong>
        <div className="small">{trouble ?? (health ? healthy(health) : 'Asking…')}</div>
        <div className="small truncate">{new URL(url)[isDeveloper ? 'host' : 'hostname']}</div>
      </div>
    </section>
  );
}

function ForgetDialog({ set }: { set: RelaySetView }) {
  return (
    <FormDialog
      destructive
      title={`Forget ${set.name}?`}
      action="Forget"
      onSubmit={() => call('relays.forget', { set: set.id })}
    >
      <p>
        Your records stay on its relays, and come back when you import its file again. This wallet drops the
        receipts that you have not saved, and stops following whatever is still on its way to them.
      </p>
    </FormDialog>
  );
}
