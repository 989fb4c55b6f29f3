import { Component, type ReactNode } from 'react';
import { Empty } from '../ui/states.js';

/** The usual cause is a tab left open over an upgrade, asking for a script that is gone. */
export class CrashGuard extends Component<{ children: ReactNode }, { crashed: boolean }> {
  override state = { crashed: false };

  static getDerivedStateFromError(): { crashed: boolean } {
    return { crashed: true };
  }

  override render(): ReactNode {
    if (!this.state.crashed) return this.props.children;
    return (
      <Empty page icon="alert" title="This page stopped working">
        <button className="button" onClick={() => location.reload()}>
          Reload
        </button>
      </Empty>
    );
  }
}
