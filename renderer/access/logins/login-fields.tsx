import type { OwnLogin } from '../../../shared/contract/logins.ts';
import { MANAGE, TRANSFER } from '../../../shared/descriptors.ts';
import type { ChainRid } from '../../../shared/ids.ts';
import type { LoginKeeping } from '../../../shared/keys.ts';
import { visible } from '../../../shared/text.ts';
import { durationInWords } from '../../../shared/time.ts';
import { useApiQuery } from '../../api/hooks.ts';
import { useLatestApiQuery } from '../../api/use-latest-api-query.ts';
import { useDeveloperMode } from '../../api/wallet.ts';
import { optionsOf, SegmentedControl, Select } from '../../ui/choice.tsx';
import { DAY, HOUR, MINUTE } from '../../ui/durations.ts';
import { Field } from '../../ui/field.tsx';
import { FailureText, Notice } from '../../ui/notice.tsx';
import { FlagsField } from '../editor/flags-field.tsx';

export const DEFAULT_LOGIN: OwnLogin = { terms: {}, keeping: 'stored' };

const AS_SUGGESTED = 0;
const LIFETIMES = optionsOf<number>(
  [AS_SUGGESTED, 'As the app suggests'],
  ...[15 * MINUTE, HOUR, 8 * HOUR, DAY, 7 * DAY, 30 * DAY].map((time): [number, string] => [
    time,
    durationInWords(time),
  ]),
);
const KEY_STORAGE_OPTIONS = optionsOf<LoginKeeping>(
  ['until-lock', 'Until the lock'],
  ['until-exit', 'Until I quit'],
  ['stored', 'Until I log out'],
);

interface Props {
  chainRid: ChainRid;
  login: OwnLogin;
  onChange: (login: OwnLogin) => void;
  /** Another program keeps its own key. */
  forOther?: boolean;
}

export function LoginFields({ chainRid, login, onChange, forOther }: Props) {
  const { terms, keeping } = login;
  const { flags: known } = useApiQuery('access.terms', { chainRid });
  const { data: preview, failure } = useLatestApiQuery('logins.preview', { chainRid, terms });
  const isDeveloper = useDeveloperMode();
  const flags = terms.flags ?? preview?.flags ?? [];
  const set = (changed: OwnLogin['terms']) => onChange({ keeping, terms: { ...terms, ...changed } });
  return (
    <>
      <div className="columns">
        {isDeveloper && (
          <Field
            label="The app’s configuration"
            placeholder="default"
            value={terms.config ?? ''}
            onChange={(name) => set({ config: name || undefined, flags: undefined })}
          />
        )}
        <Select
          label="Lasts"
          options={LIFETIMES}
          chosen={String(terms.lifetimeMs ?? AS_SUGGESTED)}
          onChange={(time) => set({ lifetimeMs: time || undefined })}
        />
      </div>
      <FlagsField known={known} flags={flags} onChange={(flags) => set({ flags })} />
      {!forOther && (
        <SegmentedControl
          label="Keep its key"
          options={KEY_STORAGE_OPTIONS}
          chosen={keeping}
          onChange={(keeping) => onChange({ terms, keeping })}
        />
      )}
      <div aria-live="polite" className="stack tight">
        {failure ? (
          <Notice tone="caution">
            <FailureText failure={failure} />
          </Notice>
        ) : (
          <p className="preview-sentence">The login may {preview ? visible(preview.rights) : '…'}</p>
        )}
        {(flags.includes(TRANSFER) || flags.includes(MANAGE)) && (
          <Notice tone="danger">
            Whoever gets hold of this login’s key can take all of the account’s tokens. Give it that right
            only if you need it, and keep it short.
          </Notice>
        )}
      </div>
    </>
  );
}
