import { CircleHelp } from 'lucide-react';
import { call } from '../api/call.ts';
import { IconButton } from './button.tsx';

export function HelpButton() {
  return <IconButton icon={CircleHelp} label="Help" onPress={() => call('system.showHelp', {})} />;
}
