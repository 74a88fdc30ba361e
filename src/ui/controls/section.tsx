// The parts into which panels are divided.
import { ChevronRight } from 'lucide-react';
import { Collapsible } from 'radix-ui';
import type { ReactNode } from 'react';

interface SectionProps {
  readonly title: string;
  readonly children: ReactNode;
}

export function Section({ title, children }: SectionProps): ReactNode {
  return (
    <section className="section" aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function FoldedSection({ title, children }: SectionProps): ReactNode {
  return (
    <Collapsible.Root className="section">
      <h2>
        <Collapsible.Trigger className="fold">
          {title}
          <ChevronRight />
        </Collapsible.Trigger>
      </h2>
      <Collapsible.Content className="stack">{children}</Collapsible.Content>
    </Collapsible.Root>
  );
}

/** A section's rarer controls. */
export function More({ title, children }: SectionProps): ReactNode {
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
