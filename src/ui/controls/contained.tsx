// Keeps a fault in one part of the page from blanking the rest.
import './contained.css';
import { Component, type ReactNode } from 'react';
import { messageOf } from '../../base/errors';

interface Props {
  /** Begins a sentence: "The toolbar". */
  readonly name: string;
  readonly children: ReactNode;
}

interface State {
  readonly fault?: string;
}

/** React catches the errors of rendering only in a class. */
export class Contained extends Component<Props, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { fault: messageOf(error) };
  }

  override render(): ReactNode {
    const { fault } = this.state;
    if (fault === undefined) return this.props.children;
    return (
      <div className="contained" role="alert">
        <p>
          {this.props.name} could not be shown. Your work is intact. <span className="note">{fault}</span>
        </p>
        <button type="button" className="button outlined" onClick={() => this.setState({ fault: undefined })}>
          Try again
        </button>
      </div>
    );
  }
}
