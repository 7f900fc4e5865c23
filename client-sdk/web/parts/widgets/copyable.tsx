import { useState } from 'react';

/** A text with a Copy button. Only HTTPS and loopback pages have a clipboard, so a click also selects the text. */
export function Copyable({ what, text }: { what: string; text: string }) {
  const [copied, setCopied] = useState<string>();
  return (
    <span className="row unbroken">
      <code className="secret grow">{text}</code>
      {isSecureContext && (
        <button
          type="button"
          aria-label={`Copy ${what}`}
          onClick={() => navigator.clipboard.writeText(text).then(() => setCopied(text))}
        >
          {copied === text ? 'Copied' : 'Copy'}
        </button>
      )}
    </span>
  );
}

/** A secret that is shown only once. `what` names it, and starts a sentence. */
export function Secret({ what, secret, onDone }: { what: string; secret: string; onDone?: () => void }) {
  return (
    <p className="notice success" role="status">
      {what}. Copy it now: it is shown only once.
      <code className="secret">{secret}</code>
      {onDone && (
        <button type="button" onClick={onDone}>
          I have copied it
        </button>
      )}
    </p>
  );
}

export function NewToken({ user, token, onDone }: { user: string; token: string; onDone?: () => void }) {
  return <Secret what={`The token of ${user}`} secret={token} onDone={onDone} />;
}
