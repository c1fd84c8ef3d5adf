import '@fontsource-variable/inter';
import './ui/fonts.css';
import './ui/tokens.css';
import './ui/base.css';
import './ui/layout.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { LatchkeyError } from '../shared/errors.ts';
import { createCache } from './api/cache.ts';
import { App } from './shell/app.tsx';
import { KeychainWait } from './shell/keychain-wait.tsx';
import { prefetchHome } from './shell/prefetch-home.ts';
import { QueryBoundary } from './ui/query-boundary.tsx';

/** The keychain may be waiting for the user, and the page must not stay blank meanwhile. */
const PREFETCH_TIMEOUT_MS = 1000;

/** A foreseen failure is shown where it happened. Only a bug belongs in the console. */
function onCaughtError(error: unknown): void {
  if (!(error instanceof LatchkeyError)) console.error(error);
}

async function start(): Promise<void> {
  const root = document.getElementById('root');
  if (!root) throw new Error('The page has no root element.');

  const cache = createCache();
  // Text that comes before its font is laid out twice.
  const ready = Promise.allSettled([prefetchHome(cache), document.fonts.load('1em "Inter Latin"')]);
  await Promise.race([ready, new Promise((resolve) => setTimeout(resolve, PREFETCH_TIMEOUT_MS))]);

  createRoot(root, { onCaughtError }).render(
    <StrictMode>
      <QueryClientProvider client={cache}>
        <QueryBoundary>
          <App />
        </QueryBoundary>
        <KeychainWait />
      </QueryClientProvider>
    </StrictMode>,
  );
}

// Chromium notes the stack of these first calls. With the top of the bundle on it, V8 parses all of that again.
queueMicrotask(start);
