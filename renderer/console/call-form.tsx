import './call-form.css';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { Entry, Problem } from '../../shared/contract/console.ts';
import { toFailure } from '../../shared/errors.ts';
import { typeName } from '../../shared/rell.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { type CallItem, useConsole } from './console-state.ts';
import { replaceEntry } from './entries.ts';
import { type CallFormState, EntryField } from './entry-field.tsx';
import { KindMark } from './mount-tree.tsx';

const INPUT_SELECTOR = 'input:not([tabindex="-1"]), textarea, .select';

/** What is wrong in the forms of some calls. */
export function useProblems() {
  const { chain } = useConsole();
  const [found, setFound] = useState<ReadonlyMap<string, Problem[]>>(new Map());
  return {
    of: ({ id }: CallItem) => found.get(id) ?? [],
    set: ({ id }: CallItem, problems: Problem[]) => setFound((before) => new Map(before).set(id, problems)),
    /** Tells whether all is well. If not, the focus goes to the first fault. */
    async check(items: CallItem[]) {
      const check = async (item: CallItem) =>
        [item.id, await call('console.check', { chainRid: chain.rid, call: item.call })] as const;
      const checked = await Promise.all(items.map(check));
      flushSync(() => setFound(new Map(checked)));
      const isWell = checked.every(([, problems]) => problems.length === 0);
      if (!isWell) focusFirstError();
      return isWell;
    },
  };
}

function focusFirstError() {
  const entry = document.querySelector('.call .field-error')?.closest('.entry');
  entry?.querySelector<HTMLElement>(`${INPUT_SELECTOR}, button`)?.focus();
}

interface Props {
  item: CallItem;
  problems: ReturnType<typeof useProblems>;
  /** For the one that was opened last. */
  takesFocus: boolean;
  actions?: ReactNode;
}

export function CallForm({ item, problems, takesFocus, actions }: Props) {
  const { chain, structure, callableOf, edit } = useConsole();
  const { kind, mount, definition, parameters, result } = callableOf(item.call);
  const section = useRef<HTMLElement>(null);
  useEffect(() => {
    if (!takesFocus || !document.activeElement?.closest('.mount-tree')) return;
    (section.current?.querySelector<HTMLElement>(INPUT_SELECTOR) ?? section.current)?.focus();
  }, [takesFocus]);

  const elsewhere = (at: number[]) =>
    problems.of(item).filter((problem) => problem.at.some((position, i) => position !== (at[i] ?? position)));

  function set(at: number[], entry: Entry | undefined) {
    const [position = 0, ...within] = at;
    const name = parameters[position]?.name ?? '';
    const entries = new Map(item.call.entries);
    const whole = replaceEntry(entries.get(name), within, entry);
    if (whole === undefined) entries.delete(name);
    else entries.set(name, whole);
    edit({ ...item, call: { ...item.call, entries } });
    // A removal moves the items after it.
    problems.set(item, elsewhere(entry === undefined ? at.slice(0, -1) : at));
  }

  const form: CallFormState = {
    structs: structure.structs,
    problems: problems.of(item),
    set,
    restate: (at) =>
      call('console.restate', { chainRid: chain.rid, call: item.call, at }).then(
        (entry) => set(at, entry),
        (error) =>
          problems.set(item, [...elsewhere(at), { at, field: '', message: toFailure(error).message }]),
      ),
  };

  return (
    <section ref={section} tabIndex={-1} aria-label={visible(mount)} className="call stack">
      <header className="inline">
        <KindMark kind={kind} />
        <div className="grow">
          <h2>{visible(mount)}</h2>
          <p className="small truncate" title={result ? visible(typeName(result)) : undefined}>
            {definition === null
              ? 'The chain does not list it, so its parameters are not known.'
              : visible(definition)}
            {result && ` → ${visible(typeName(result))}`}
          </p>
        </div>
        {actions}
      </header>
      {parameters.map(({ name, type }, position) => (
        <EntryField
          key={name}
          form={form}
          at={[position]}
          label={visible(name)}
          type={type}
          entry={item.call.entries.get(name)}
          removal={definition === null ? undefined : 'Leave out, for its default'}
        />
      ))}
    </section>
  );
}
