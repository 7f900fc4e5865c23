/** The pages of the web app that commands link to. */

export function conflictsPage(server: string, { master, id }: { master: string; id: string }): string {
  return `${server}/masters/${master}/checkouts/${id}`;
}

/** The link that signs a browser in on its way to a page. */
export function withCode(page: string, code: string): string {
  return `${page}#code=${code}`;
}
