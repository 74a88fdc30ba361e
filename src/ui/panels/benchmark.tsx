// Runs the benchmark, and offers its result for copying.
import { Check, Copy, Gauge } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { execute } from '../session';
import { say } from '../store';

export function Benchmark(): ReactNode {
  const [running, setRunning] = useState(false);
  const [result, setResult] = useState<{ text: string; copied: boolean }>();
  const run = async (): Promise<void> => {
    setRunning(true);
    const reply = (await execute('benchmark', {}))?.reply;
    setRunning(false);
    if (reply) setResult({ text: `${reply}\n${navigator.userAgent}`, copied: false });
  };
  const copy = async (text: string): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setResult({ text, copied: true });
    } catch {
      say('error', 'The browser would not let Pliant copy. Select the text and copy it yourself.');
    }
  };
  return (
    <>
      <p className="note">Measures steps a second on this machine, for each back end and fidelity.</p>
      {result && <pre className="result">{result.text}</pre>}
      <div className="inline">
        <button type="button" className="button outlined" disabled={running} onClick={() => void run()}>
          <Gauge />
          Run the benchmark
        </button>
        {result && (
          <button type="button" className="button outlined" onClick={() => void copy(result.text)}>
            {result.copied ? <Check /> : <Copy />}
            {result.copied ? 'Copied' : 'Copy'}
          </button>
        )}
      </div>
    </>
  );
}
