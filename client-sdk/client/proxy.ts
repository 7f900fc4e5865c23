/** HTTP proxies from environment variables, by curl's rules. No Node library matches its subdomains and ranges. */
import type { Agent } from 'node:http';
import { BlockList, isIP } from 'node:net';
import { unescape as decoded } from 'node:querystring';
import type { PeerCertificate } from 'node:tls';
import { MudError } from '../../merge-engine/basics.ts';
import type { Trust } from './authorities.ts';
import { withoutPassword } from './urls.ts';

const CURL_PROXY_PORT = '1080';

/** Returns the proxy to use for a URL, or undefined for a direct connection. */
export function proxyFor(url: string, environment = process.env): URL | undefined {
  const target = new URL(url);
  const findVariable = (name: string) => [name, name.toUpperCase()].find((each) => environment[each]?.trim());
  const read = (name: string | undefined) => environment[name ?? '']?.trim() ?? '';
  const variable = findVariable(`${target.protocol.slice(0, -1)}_proxy`) ?? findVariable('all_proxy');
  const exempt = read(findVariable('no_proxy'))
    .toLowerCase()
    .split(/[\s,]+/);
  if (!variable || exempt.some((entry) => matchesNoProxyEntry(entry, target))) return undefined;
  const given = read(variable);
  const withScheme = given.includes('://') ? given : `http://${given}`;
  if (!/^https?:/i.test(withScheme) || !URL.canParse(withScheme))
    throw new MudError(
      'input/bad-proxy',
      `${variable} is "${withoutPassword(given)}", which is not the URL of an HTTP proxy.`,
      `Give one such as http://proxy.example.com:3128, or add ${target.hostname} to NO_PROXY.`,
      { variable },
    );
  const proxy = new URL(withScheme);
  if (proxy.protocol === 'http:' && !/:\d+(\/|$)/.test(withScheme)) proxy.port = CURL_PROXY_PORT;
  // The agents percent-decode these, and would fail on a literal %.
  for (const part of ['username', 'password'] as const) proxy[part] = encodeURIComponent(decoded(proxy[part]));
  return proxy;
}

/**
 * Whether an entry of `NO_PROXY` covers a URL. A name covers its subdomains, and an address may be a CIDR range. A
 * port, and `*.` before a name, are accepted because other tools allow them.
 */
function matchesNoProxyEntry(entry: string, { hostname, port, protocol }: URL): boolean {
  if (entry === '*') return true;
  const [, name = entry, onlyPort] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (onlyPort && onlyPort !== (port || (protocol === 'https:' ? '443' : '80'))) return false;
  const [host = '', listed = ''] = [hostname, name].map((each) => each.replace(/^\*?\.|\.$|[[\]]/g, ''));
  const version = isIP(host);
  if (!version) return listed !== '' && `.${host}`.endsWith(`.${listed}`);
  const [family, width] = version === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  const [network = '', bits = `${width}`] = listed.split('/');
  if (isIP(network) !== version || !/^\d+$/.test(bits) || Number(bits) > width) return false;
  const range = new BlockList();
  range.addSubnet(network, Number(bits), family);
  return range.check(host, family);
}

/**
 * Returns the request options for going through a proxy, if there is one. HTTPS and WebSockets need a tunnel, which
 * many proxies refuse for plain HTTP. `signal` aborts the connection. `trust` is for the proxy's own certificate.
 */
export async function proxyOptions(
  url: string,
  proxy: URL | undefined,
  mode: 'tunnel' | 'relay',
  signal: AbortSignal,
  trust: Trust = {},
): Promise<{ agent?: Agent }> {
  if (!proxy) return {};
  const { checkServerIdentity: check } = await import('node:tls');
  const host = new URL(url).hostname.replace(/[[\]]/g, '');
  // If the URL has an IP address, the agent would otherwise check the certificate against the proxy's name.
  const identity = { checkServerIdentity: (_: string, certificate: PeerCertificate) => check(host, certificate) };
  const { HttpProxyAgent } = await import('http-proxy-agent');
  const { HttpsProxyAgent } = await import('https-proxy-agent');
  const options = { signal, ...trust };
  const agent = mode === 'tunnel' ? new HttpsProxyAgent(proxy, options) : new HttpProxyAgent(proxy, options);
  return { agent, ...identity };
}
