import { parseInvitation } from '../../browser.ts';
import { useAnswer } from '../app/api.ts';
import { Accepted, useInvitation } from '../app/invitation.tsx';
import { ICON, ROOT } from '../app/root.ts';
import { useTitle } from '../app/urls.ts';
import { useWindowsPackage } from '../parts/team/invitation.tsx';
import { Copyable } from '../parts/widgets/copyable.tsx';
import { ErrorNotice } from '../parts/widgets/states.tsx';

/** The page of an invitation that is opened in a browser. That does not use it up, since mail scanners open links. */
export function Invited() {
  useTitle('Invitation');
  const { accept, acceptance, error, isPending } = useInvitation();
  const code = parseInvitation(location.href)?.code;
  return (
    <main className="sign-in invited">
      <img src={ICON} alt="" width="48" height="48" />
      {acceptance ? (
        <Accepted acceptance={acceptance} onContinue={() => location.replace(`${ROOT}/`)} />
      ) : code ? (
        <>
          <h1>You are invited to mud</h1>
          <p>The invitation works once: in the app, or in this browser.</p>
          <InApp />
          <InBrowser error={error} isPending={isPending} onAccept={() => accept(code)} />
        </>
      ) : (
        <>
          <h1>This invitation is incomplete</h1>
          <p>Open the whole link that your administrator sent. It has /invitation#mud_ in it.</p>
        </>
      )}
      {!acceptance && (
        <p className="muted">
          If it no longer works, <a href={`${ROOT}/`}>sign in with your token</a>, or ask your administrator for
          another.
        </p>
      )}
    </main>
  );
}

function InApp() {
  const windowsPackage = useWindowsPackage();
  return (
    <section className="box">
      <header>
        <h2>To edit the model, use the app</h2>
      </header>
      <ol className="list">
        <li>
          {windowsPackage ? (
            <a href={windowsPackage}>Download mud for Windows</a>
          ) : (
            'Get mud for Windows from your administrator'
          )}
          . Right-click the zip, and choose <b>Extract All</b>.
        </li>
        <li>
          In the new folder, double-click <b>Start mud</b>. A page opens, where you can review and browse too.
        </li>
        <li className="stack">
          Paste this invitation there.
          <Copyable what="the invitation" text={location.href} />
        </li>
      </ol>
      <p className="padded muted">
        With mud installed, run <code>mud app</code>, or give the invitation to <code>mud login</code>.
      </p>
    </section>
  );
}

function InBrowser({ error, isPending, onAccept }: { error: unknown; isPending: boolean; onAccept(): void }) {
  const current = useAnswer('whoAmI', {}).data;
  return (
    <section className="box">
      <header>
        <h2>To review or browse, use this browser</h2>
      </header>
      <div className="padded stack">
        <p>
          You stay signed in for seven days, and get a token to sign in with after that. The app would then need another
          invitation.
        </p>
        {current && (
          <p className="notice warning">
            This browser is signed in as {current.name}. If the invitation is someone else’s, leave it for them.
          </p>
        )}
        <ErrorNotice error={error} />
        <button type="button" disabled={isPending} onClick={onAccept}>
          Sign in in this browser
        </button>
      </div>
    </section>
  );
}
