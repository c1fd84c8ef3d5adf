import { useState } from 'react';
import { call } from '../api/call.ts';
import { optionsOf, SegmentedControl } from '../ui/choice.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';

const SOURCES = {
  local: {
    add: 'networks.addPool',
    name: 'Local node',
    nodes: 'http://localhost:7740',
    description:
      'A development node on this computer, such as that of “chr node start”. All its chains are added.',
  },
  pool: {
    add: 'networks.addPool',
    name: '',
    nodes: '',
    description: 'Nodes that all run the same chains. Those with the numbers 0 to 15 are added.',
  },
  directory: {
    add: 'networks.addDirectory',
    name: '',
    nodes: '',
    description: 'System nodes, whose directory chain lists the network’s chains and finds their nodes.',
  },
} as const;

type Source = keyof typeof SOURCES;
const OPTIONS = optionsOf<Source>(
  ['local', 'Local node'],
  ['pool', 'Pool of nodes'],
  ['directory', 'With a directory'],
);

export function AddNetworkDialog() {
  const [source, setSource] = useState<Source>('local');
  // What the user has typed outlasts a change of mind about the kind.
  const [typed, setTyped] = useState<{ name?: string; nodes?: string }>({});
  const { add, name, nodes, description } = { ...SOURCES[source], ...typed };
  return (
    <FormDialog
      title="Add a network"
      action="Add network"
      progress="Asking the nodes…"
      onSubmit={() => call(add, { name, nodes })}
    >
      <SegmentedControl
        hideLabel
        label="Kind of network"
        options={OPTIONS}
        chosen={source}
        onChange={setSource}
      />
      <p className="muted">{description}</p>
      <Field
        label="Nodes"
        variant="code"
        rows={3}
        placeholder="https://node.example:7740"
        hint="One a line. They learn which accounts you look up, and you rely on what they answer."
        value={nodes}
        onChange={(nodes) => setTyped({ ...typed, nodes })}
      />
      <Field label="Name" value={name} onChange={(name) => setTyped({ ...typed, name })} />
    </FormDialog>
  );
}
