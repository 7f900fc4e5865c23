import { ICON } from '../app/root.ts';
import { useTitle } from '../app/urls.ts';
import { useWindowsPackage } from '../parts/team/invitation.tsx';
import { Copyable } from '../parts/widgets/copyable.tsx';

/** The page of an invitation that is opened in a browser. That does not use it up, since mail scanners open links. */
export function Invited() {
  useTitle('Invitation');
  const windowsPackage = useWindowsPackage();
  return (
    <main className="sign-in invited">
      <img src={ICON} alt="" width="48" height="48" />
      <h1>You are invited to mud</h1>
      <ol className="box list">
        <li>
          {windowsPackage ? (
            <a href={windowsPackage}>Download mud for Windows</a>
          ) : (
            'Get mud for Windows from your administrator'
          )}
          . Right-click the zip, and choose <b>Extract All</b>.
        </li>
        <li>
          In the new folder, double-click <b>Start mud</b>. A page opens.
        </li>
        <li className="stack">
          Paste this invitation there. It works once.
          <Copyable what="the invitation" text={location.href} />
        </li>
      </ol>
      <p className="muted">
        With mud installed, run <code>mud app</code>, or give the invitation to <code>mud login</code>.
      </p>
    </main>
  );
}
