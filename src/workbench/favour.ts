// Works out how far background calculations should give way to a simulation.
import type { Favour, Host } from './host';

/** Milliseconds after `sim start` for which nothing else is worth a core. */
const START_TIME = 500;

export class Favourer {
  private command: string | undefined;
  private isMoving = false;
  private startTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly host: Host) {}

  /** With no name, the last command is over. */
  noteCommand(name?: string): void {
    this.command = name;
    if (name !== undefined) this.endStart();
    // The clock ends it, since the start may itself be waiting for a calculation.
    if (name === 'sim start' && this.host.favourSimulation)
      this.startTimer = setTimeout(() => (this.endStart(), this.tell()), START_TIME);
    this.tell();
  }

  noteMotion(isMoving: boolean): void {
    this.isMoving = isMoving;
    this.tell();
  }

  private endStart(): void {
    clearTimeout(this.startTimer);
    this.startTimer = undefined;
  }

  private favour(): Favour {
    if (this.startTimer !== undefined) return 'wholly';
    return this.command === 'sim start' || (this.isMoving && this.command === undefined) ? 'mostly' : 'not';
  }

  private tell(): void {
    this.host.favourSimulation?.(this.favour());
  }
}
