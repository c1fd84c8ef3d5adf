import './call-form.css';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { Entry, Problem } from '../../shared/contract/console.ts';
import { toFailure } from '../../shared/errors.ts';
import { typeName } from '../../shared/rell.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { type Step, useBench } from './bench.ts';
import { replaced } from './entries.ts';
import { EntryField, type Sheet } from './entry-field.tsx';
import { KindMark } from './mounts.tsx';

const BOXES = 'input:not([tabindex="-1"]), textarea, .select';

/** What is wrong in the forms of some steps. */
export function useProblems() {
  const { chain } = useBench();
  const [found, setFound] = useState<ReadonlyMap<string, Problem[]>>(new Map());
  return {
    of: ({ id }: Step) => found.get(id) ?? [],
    set: ({ id }: Step, problems: Problem[]) => setFound((before) => new Map(before).set(id, problems)),
    /** Tells whether all is well. If not, the focus goes to the first fault. */
    async check(steps: Step[]) {
      const check = async (step: Step) =>
        [step.id, await call('console.check', { chainRid: chain.rid, call: step.call })] as const;
      const checked = await Promise.all(steps.map(check));
      flushSync(() => setFound(new Map(checked)));
      const isWell = checked.every(([, problems]) => problems.length === 0);
      if (!isWell) focusFault();
      return isWell;
    },
  };
}

function focusFault() {
  const entry = document.querySelector('.call .field-error')?.closest('.entry');
  entry?.querySelector<HTMLElement>(`${BOXES}, button`)?.focus();
}

interface Props {
  step: Step;
  problems: ReturnType<typeof useProblems>;
  /** For the one that was opened last. */
  takesFocus: boolean;
  actions?: ReactNode;
}

export function CallForm({ step, problems, takesFocus, actions }: Props) {
  const { chain, structure, callableOf, edit } = useBench();
  const { kind, mount, definition, parameters, result } = callableOf(step.call);
  const section = useRef<HTMLElement>(null);
  useEffect(() => {
    if (!takesFocus || !document.activeElement?.closest('.mounts')) return;
    (section.current?.querySelector<HTMLElement>(BOXES) ?? section.current)?.focus();
  }, [takesFocus]);

  const elsewhere = (at: number[]) =>
    problems.of(step).filter((problem) => problem.at.some((position, i) => position !== (at[i] ?? position)));

  function set(at: number[], entry: Entry | undefined) {
    const [position = 0, ...within] = at;
    const name = parameters[position]?.name ?? '';
    const entries = new Map(step.call.entries);
    const whole = replaced(entries.get(name), within, entry);
    if (whole === undefined) entries.delete(name);
    else entries.set(name, whole);
    edit({ ...step, call: { ...step.call, entries } });
    // A removal moves the items after it.
    problems.set(step, elsewhere(entry === undefined ? at.slice(0, -1) : at));
  }

  const sheet: Sheet = {
    structs: structure.structs,
    problems: problems.of(step),
    set,
    restate: (at) =>
      call('console.restate', { chainRid: chain.rid, call: step.call, at }).then(
        (entry) => set(at, entry),
        (error) =>
          problems.set(step, [...elsewhere(at), { at, field: '', message: toFailure(error).message }]),
      ),
  };

  return (
    <section ref={section} tabIndex={-1} aria-label={visible(mount)} className="call stack">
      <header className="inline">
        <KindMark kind={kind} />
        <div className="grow">
          <h2>{visible(mount)}</h2>
          <p className="small clip" title={result ? visible(typeName(result)) : undefined}>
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
          sheet={sheet}
          at={[position]}
          label={visible(name)}
          type={type}
          entry={step.call.entries.get(name)}
          removal={definition === null ? undefined : 'Leave out, for its default'}
        />
      ))}
    </section>
  );
}
