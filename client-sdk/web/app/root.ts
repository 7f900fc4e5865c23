/** The path that the server is under, with no slash at its end. The server names it in `<base>`. */
export const ROOT = new URL(document.baseURI).pathname.replace(/\/$/, '');

/** Whether `mud app` serves the page, which then has the user's own folders too. */
export const IS_LOCAL = 'local' in document.documentElement.dataset;

export const ICON = `${ROOT}/assets/icon.svg`;

/** Puts `ROOT` before the URL's path if it is missing, as it is when the page was opened past the proxy. */
export function moveUnderRoot(): void {
  const { pathname, search, hash } = location;
  if (!`${pathname}/`.toLowerCase().startsWith(`${ROOT}/`.toLowerCase()))
    history.replaceState(null, '', ROOT + pathname + search + hash);
}
