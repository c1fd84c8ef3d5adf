import { useQuery } from '@tanstack/react-query';
import { Archive, ShieldCheck } from 'lucide-react';
import { useState } from 'react';
import { type CheckUp, type Risk, type RiskyKey, UNUSED_AFTER_DAYS } from '../../shared/contract/check-up.ts';
import { toFailure } from '../../shared/errors.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { AlarmNotice } from '../alarms/alarms.tsx';
import { queryOf } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { SaveBackupDialog } from '../backup/backup.tsx';
import { useReviewAction } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { Checkbox } from '../ui/choice.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { FailureNotice, Notice, Tag } from '../ui/notice.tsx';
import { useClose, useOverlays } from '../ui/overlays.tsx';
import { EmptyState, IconBadge, Row } from '../ui/page.tsx';
import { partyName } from '../ui/party-name.ts';
import { LoadingMessage } from '../ui/progress.tsx';
import { TimeAgo } from '../ui/time-ago.tsx';

const RISKS: Record<Risk, string> = {
  'login moves tokens': 'Can move tokens',
  'never expires': 'Never expires',
  unused: `No use seen for ${UNUSED_AFTER_DAYS} days`,
};

const idOf = ({ ref, id }: RiskyKey) => ref.chainRid + ref.accountId + id;

export function CheckUpDialog() {
  // Each opening asks the chains anew.
  const { data, error } = useQuery({ ...queryOf('checkUp.run', {}), gcTime: 0 });
  const close = useClose();
  return (
    <Dialog wide title="Check-up">
      {data ? (
        <Findings checkUp={data} />
      ) : (
        <>
          {error ? (
            <FailureNotice failure={toFailure(error)} />
          ) : (
            <LoadingMessage>Asking every chain…</LoadingMessage>
          )}
          <div className="actions">
            <Button onPress={close}>Close</Button>
          </div>
        </>
      )}
    </Dialog>
  );
}

function Findings({ checkUp: { keys, backup, unreached } }: { checkUp: CheckUp }) {
  const [ticked, setTicked] = useState<string[]>([]);
  const close = useClose();
  const remove = useReviewAction((removed: RiskyKey[]) =>
    call('checkUp.remove', { keys: removed.map(({ ref, id }) => ({ account: ref, id })) }),
  );
  const chosen = keys.filter((key) => ticked.includes(idOf(key)));
  const isClear = keys.length === 0 && !backup;
  return (
    <>
      <AlarmNotice />
      {unreached.length > 0 && (
        <Notice tone="caution">
          These did not answer, so they were not checked: {visible(unreached.join(', '))}.
        </Notice>
      )}
      {isClear && (
        <EmptyState icon={ShieldCheck} title="Nothing to tidy up">
          No extra key lasts for ever or lies unused, and no login can move tokens.
        </EmptyState>
      )}
      {keys.length > 0 && (
        <p className="muted">
          These keys can act for your accounts, beside the main keys. Remove those that you no longer need.
        </p>
      )}
      {!isClear && (
        <ul className="card check-up">
          {keys.map((key) => (
            <li key={idOf(key)}>
              <Row
                icon={
                  keys.length > 1 && (
                    <Checkbox
                      aria-label={visible(key.sentence)}
                      isDisabled={key.needsOthers}
                      isSelected={chosen.includes(key)}
                      onChange={(isOn) =>
                        setTicked(isOn ? [...ticked, idOf(key)] : ticked.filter((id) => id !== idOf(key)))
                      }
                    >
                      {null}
                    </Checkbox>
                  )
                }
                title={visible(key.sentence)}
                detail={<KeyDetail riskyKey={key} />}
              >
                <Button
                  isPending={remove.pending && remove.argument?.[0] === key}
                  onPress={() => remove.run([key])}
                >
                  {key.needsOthers ? 'Propose removal' : 'Remove'}
                </Button>
              </Row>
            </li>
          ))}
          {backup && <BackupRow backup={backup} />}
        </ul>
      )}
      <FailureNotice failure={remove.failure} />
      <div className="actions">
        <Button onPress={close}>Close</Button>
        {keys.length > 1 && (
          <Button
            variant="primary"
            isDisabled={chosen.length === 0}
            isPending={remove.pending}
            onPress={() => remove.run(chosen)}
          >
            {chosen.length === 0 ? 'Remove the ticked keys' : `Remove ${pluralize(chosen.length, 'key')}`}
          </Button>
        )}
      </div>
    </>
  );
}

function KeyDetail({ riskyKey: { account, chain, lastAt, risks } }: { riskyKey: RiskyKey }) {
  return (
    <>
      {partyName(account)} on {visible(chain.name)}
      {lastAt !== null && (
        <>
          {' · Last used or added '}
          <TimeAgo since={lastAt} />
        </>
      )}
      <div className="tags">
        {risks.map((risk) => (
          <Tag key={risk} tone="caution">
            {RISKS[risk]}
          </Tag>
        ))}
      </div>
    </>
  );
}

function BackupRow({ backup: { at, missing } }: { backup: NonNullable<CheckUp['backup']> }) {
  const { open } = useOverlays();
  const names = visible(missing.join(', '));
  return (
    <li>
      <Row
        icon={<IconBadge icon={Archive} tone="caution" />}
        title={at === null ? 'No backup on record' : 'Your backup is older than your keys'}
        detail={
          at === null
            ? `No recovery phrase brings back ${names}.`
            : `The one last saved or restored, on ${formatTime(at)}, lacks ${names}.`
        }
      >
        <Button onPress={() => open(<SaveBackupDialog />)}>Save a backup</Button>
      </Row>
    </li>
  );
}
