/** An invitation is a link with a one-time code for a token. The code is in the fragment, which no server sees. */

export const INVITATION_PAGE = '/invitation';

/** The file name of the Windows package in the shared directory. If it is there, the server offers it. */
export const WINDOWS_PACKAGE = 'mud-windows.zip';
export const WINDOWS_PACKAGE_PATH = `/assets/${WINDOWS_PACKAGE}`;

const LINK = new RegExp(`(https?://[^\\s<>"]+?)${INVITATION_PAGE}/?(?:#|%23)(mud_[\\w-]+)`, 'i');

/** Returns an invitation's link. It uses the server's public URL if there is one, or else the inviter's `server`. */
export function invitationLink(
  server: string,
  { code, publicUrl }: { code: string; publicUrl: string | null },
): string {
  return `${(publicUrl ?? server).replace(/\/$/, '')}${INVITATION_PAGE}#${code}`;
}

/** Finds an invitation in pasted text, even if a mail scanner has wrapped it in another link. */
export function parseInvitation(text: string): { url: string; code: string } | undefined {
  const wrapped = [...new URLSearchParams(/\?(\S*)/.exec(text)?.[1]).values()];
  const [, url, code] = [...wrapped, text].map((each) => LINK.exec(each)).find(Boolean) ?? [];
  return url && code ? { url, code } : undefined;
}
