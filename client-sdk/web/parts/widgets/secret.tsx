/** `what` starts a sentence. */
export function Secret({ what, secret }: { what: string; secret: string }) {
  return (
    <p className="notice success" role="status">
      {what}. Copy it now: it is shown only once.
      <code className="secret">{secret}</code>
    </p>
  );
}

export function NewToken({ user, token }: { user: string; token: string }) {
  return <Secret what={`The token of ${user}`} secret={token} />;
}
