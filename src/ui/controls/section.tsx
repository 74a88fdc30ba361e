// The parts into which panels are divided.
import { ChevronRight } from 'lucide-react';
import { Collapsible } from 'radix-ui';
import type { ReactNode } from 'react';

interface SectionProps {
  readonly title: string;
  /** What it is for, where the title does not say. */
  readonly about?: string;
  readonly children: ReactNode;
}

export function Section({ title, about, children }: SectionProps): ReactNode {
  return (
    <section className="section" aria-label={title}>
      <h2>{title}</h2>
      {about && <p className="note">{about}</p>}
      {children}
    </section>
  );
}

export function FoldedSection({ title, about, children }: SectionProps): ReactNode {
  return (
    <Collapsible.Root className="section">
      <h2>
        <Collapsible.Trigger className="fold">
          {title}
          <ChevronRight />
        </Collapsible.Trigger>
      </h2>
      <Collapsible.Content className="stack">
        {about && <p className="note">{about}</p>}
        {children}
      </Collapsible.Content>
    </Collapsible.Root>
  );
}

/** A section's rarer controls. */
export function More({ title, children }: Omit<SectionProps, 'about'>): ReactNode {
  return (
    <details className="more">
      <summary>
        <ChevronRight />
        {title}
      </summary>
      <div className="stack">{children}</div>
    </details>
  );
}
