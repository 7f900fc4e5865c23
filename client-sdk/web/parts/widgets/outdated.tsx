/** What the page says when an action's subject has moved, or may have. */
import type { ReactNode } from 'react';
import { useIsLive } from '../../app/live.ts';

const RECONNECTING = 'This page is reconnecting, and does not know what has moved meanwhile.';

/** The warning beside a button while the page is not live. The button stays on, since the server checks what was shown. */
export function ReconnectingNote() {
  return useIsLive() === false && <p className="with-icon warning aside">{RECONNECTING}</p>;
}

/** Returns a function that asks a question, with that warning while it holds. */
export function useConfirm(): (question: string) => boolean {
  const isLive = useIsLive();
  return (question) => confirm(isLive === false ? `${question}\n\n${RECONNECTING}` : question);
}

interface OutdatedProps {
  /** What has happened, in a sentence. */
  title: string;
  /** The text of the button that shows the newest. */
  action: string;
  onAcknowledge(): void;
  children?: ReactNode;
}

/** The notice above something that is still shown as it was. */
export function OutdatedNotice({ title, action, onAcknowledge, children }: OutdatedProps) {
  return (
    <div className="pinned notice row warning" role="alert">
      <div className="grow">
        <b>{title}</b> {children}
      </div>
      <button type="button" className="primary" onClick={onAcknowledge}>
        {action}
      </button>
    </div>
  );
}
