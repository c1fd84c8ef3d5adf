import { useState } from 'react';
import type {
  AppOperation,
  MethodOffer,
  RegistrationMethod,
  RegistrationOffers,
} from '../../../shared/contract/registration.ts';
import { type AssetId, shortId } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import { Select } from '../../ui/choice.tsx';
import { Field } from '../../ui/field.tsx';
import type { ReadField } from '../../ui/form.tsx';
import { methodDescription, restrictionInWords } from './methods.ts';

const FREE_FOR_SOME = 'Some deposits open it for free, such as one through a bridge.';

/** The fields that one method of opening an account needs, and how to read them. */
export function useMethodFields(offer: MethodOffer, { closings, isFreeForSome }: RegistrationOffers) {
  const [assetId, setAssetId] = useState<AssetId>();
  const [chosenClosing = closings[0] ?? null, setClosing] = useState<AppOperation | null>();
  const choices = 'choices' in offer ? offer.choices : [];
  const choice = choices.find(({ asset }) => asset.id === assetId) ?? choices[0];
  const hasClosing = !['app', 'admin', 'server'].includes(offer.kind);
  const operations = ['operation' in offer && offer.operation, hasClosing && chosenClosing].flatMap(
    (each) => each || [],
  );

  function read(field: ReadField): RegistrationMethod {
    const callOf = ({ mount, parameters }: AppOperation) => ({
      mount,
      args: parameters.map((_, i) => field(`${mount} ${i}`)),
    });
    const closing = chosenClosing ? callOf(chosenClosing) : undefined;
    switch (offer.kind) {
      case 'admin':
        return { kind: 'admin' };
      case 'server':
        return { kind: 'server', url: field('url').trim() || null };
      case 'app':
        return { kind: 'app', call: callOf(offer.operation) };
      case 'strategy':
        return { kind: 'strategy', call: callOf(offer.operation), closing };
      case 'stake':
        return { kind: 'strategy', call: { mount: offer.mount, args: [offer.onlyFor] }, closing };
      case 'open':
        return { kind: 'open', closing };
      default:
        return choice
          ? { kind: offer.kind, assetId: choice.asset.id, closing }
          : { kind: 'deposit', assetId: null, closing };
    }
  }

  const fields = (
    <>
      <p className="small method-description">
        {methodDescription(offer, choice)}
        {'restricted' in offer && offer.restricted && ` ${restrictionInWords(offer)}`}
        {isFreeForSome && choice && choice.price > 0n && ` ${FREE_FOR_SOME}`}
      </p>
      {choices.length > 1 && (
        <Select
          label="Asset"
          options={choices.map(({ asset: { id, name } }) => ({
            id,
            value: id,
            text: `${visible(name)} · ${shortId(id)}`,
          }))}
          chosen={choice?.asset.id ?? null}
          onChange={setAssetId}
        />
      )}
      {offer.kind === 'server' && (
        <Field
          name="url"
          label="The server’s address"
          placeholder="https://"
          hint="For its stake method. For Telegram or a captcha, leave this empty and use its pages in a browser."
        />
      )}
      {hasClosing && closings.length > 1 && (
        <Select
          label="Register with"
          options={closings.map((each) => ({
            id: each?.mount ?? 'standard',
            value: each,
            text: each ? `The app’s ${visible(each.mount)}` : 'The standard operation',
          }))}
          chosen={chosenClosing?.mount ?? 'standard'}
          onChange={setClosing}
        />
      )}
      {operations.flatMap(({ mount, parameters }) =>
        parameters.map(({ name, type, literal }, i) => (
          <Field
            key={`${mount} ${name}`}
            name={`${mount} ${i}`}
            label={visible(name.replaceAll('_', ' ').replace(/^./, (first) => first.toUpperCase()))}
            hint={type === 'text' ? undefined : `${visible(type)}${literal ? ', as a Rell literal' : ''}`}
          />
        )),
      )}
    </>
  );
  return { fields, read };
}
