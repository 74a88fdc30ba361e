// A force thread of the CPU back end.
import { serveJob, type ThreadJob } from '../src/engine/cpu/thread-host';
import { showLife } from './life';

const shown = showLife();

addEventListener('message', ({ data }: MessageEvent<ThreadJob>) => {
  shown.then(() => serveJob(data, () => postMessage('ready'))).catch(reportError);
});
