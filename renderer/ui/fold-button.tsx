import './fold-button.css';
import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from 'react-aria-components';

interface Props {
  isOpen: boolean;
  onChange: (isOpen: boolean) => void;
  children: ReactNode;
}

/** A row of a card that opens what follows it. The caller builds that part only while it is open. */
export function FoldButton({ isOpen, onChange, children }: Props) {
  return (
    <Button className="row fold" aria-expanded={isOpen} onPress={() => onChange(!isOpen)}>
      {children}
      <ChevronRight />
    </Button>
  );
}
