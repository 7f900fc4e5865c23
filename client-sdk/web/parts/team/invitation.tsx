import { useQuery } from '@tanstack/react-query';
import { type Invitation, invitationLink, WINDOWS_PACKAGE_PATH } from '../../../browser.ts';
import { client } from '../../app/api.ts';
import { Copyable } from '../widgets/copyable.tsx';
import { Time } from '../widgets/time.tsx';

/** The Windows package's URL: null if the server offers none, and undefined until that is known. */
export function useWindowsPackage(): string | null | undefined {
  const url = client.url + WINDOWS_PACKAGE_PATH;
  const queryFn = async () => ((await fetch(url, { method: 'HEAD' })).ok ? url : null);
  return useQuery({ queryKey: ['windowsPackage'], queryFn }).data;
}

export function NewInvitation({ name, invitation }: { name: string; invitation: Invitation }) {
  const windowsPackage = useWindowsPackage();
  return (
    <div className="notice success" role="status">
      <span>
        Send {name} this invitation. It works once, and ends <Time of={invitation.expires} />.{' '}
        {windowsPackage
          ? 'Opened in a browser, it offers mud for Windows, and says what to do.'
          : 'To have it offer mud for Windows too, put mud-windows.zip into the shared directory.'}
      </span>
      <Copyable what="the invitation" text={invitationLink(client.url, invitation)} />
    </div>
  );
}
