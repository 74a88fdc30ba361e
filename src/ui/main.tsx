// The page's entry.
import '@fontsource-variable/inter/wght.css';
import './styles/theme.css';
import './styles/controls.css';
import './styles/popups.css';
import './styles/layout.css';
import './styles/stage.css';
import './styles/panels.css';
import './styles/dock.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './app';
import { listenForKeys } from './input/keyboard';
import { storeRelease } from './offline/store-release';
import { openAtLaunch } from './opening';
import { exposeProbe } from './probe';

const root = document.getElementById('root');
if (!root) throw new Error('The page has no root element.');
createRoot(root).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
listenForKeys();
exposeProbe();
void openAtLaunch();
storeRelease();
