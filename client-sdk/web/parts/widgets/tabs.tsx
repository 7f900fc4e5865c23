import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';

/** A navigation link, marked as current on its own path or, given a pattern, on each path that matches. */
export function Tab({ href, pattern, children }: { href: string; pattern?: RegExp; children: ReactNode }) {
  const [path] = useLocation();
  const isCurrent = pattern ? pattern.test(path) : href.split('?')[0] === path;
  return (
    <Link href={href} aria-current={isCurrent ? 'page' : undefined}>
      {children}
    </Link>
  );
}
