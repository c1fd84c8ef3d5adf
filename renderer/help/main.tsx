import '../ui/fonts.css';
import '../ui/tokens.css';
import '../ui/base.css';
import '../ui/layout.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Help } from './help.tsx';

const root = document.getElementById('root');
if (!root) throw new Error('The page has no root element.');

createRoot(root).render(
  <StrictMode>
    <Help />
  </StrictMode>,
);
