/** What a webhook is told. It names no change and no value of the model, and so holds no password. */
import { hostname } from 'node:os';
import {
  firstLine,
  type ProposalEntry,
  proposalNews,
  proposalPage,
  type ServerEvent,
  versionPage,
  type WebhookFormat,
  type WebhookTopic,
} from '../../client-sdk/index.ts';

export interface Notice {
  event: string;
  master: string;
  /** What happened, as plain text. */
  news: string;
  /** The page that shows it. */
  url: string;
}

const TOPICS: Partial<Record<ProposalEntry['kind'], WebhookTopic>> = {
  commented: 'comments',
  settled: 'comments',
  tested: 'verdicts',
};

/** The notice and the topic for an event. Undefined for an event that is not sent to webhooks. */
export function noticeOf(event: ServerEvent, server: string): { topic: WebhookTopic; notice: Notice } | undefined {
  if (event.type === 'version') {
    const { master, branch, version } = event;
    const news = `${version.author} published version ${version.version} to ${branch}: "${firstLine(version.message)}"`;
    const notice = {
      ...newNotice('version', master, news, versionPage(server, master, version.version)),
      branch,
      version,
    };
    return { topic: 'versions', notice };
  }
  if (event.type !== 'proposal') return undefined;
  const { master, branch, proposal, entry } = event;
  const url = proposalPage(server, { master, number: proposal.number });
  const notice = { ...newNotice(`proposal.${entry.kind}`, master, proposalNews(event), url), branch, proposal, entry };
  return { topic: TOPICS[entry.kind] ?? 'proposals', notice };
}

/** A URL with this machine's name in place of the address that stands for all of its own, which nobody can open. */
export function withHostName(url: string): string {
  const named = new URL(url);
  if (['0.0.0.0', '[::]'].includes(named.hostname)) named.hostname = hostname();
  return named.href;
}

export function pingOf(master: string, server: string): Notice {
  return newNotice('ping', master, 'This webhook works.', server);
}

function newNotice(event: string, master: string, news: string, url: string): Notice {
  return { event, master, news, url };
}

export function bodyOf({ news, ...notice }: Notice, format: WebhookFormat | undefined): string {
  const { master, url } = notice;
  const card = format === 'teams' ? teamsMessage(`${master}: ${news}`, url) : {};
  return JSON.stringify({ ...notice, text: `${master}: ${escapeForChat(news)} ${url}`, ...card });
}

/** What a workflow of Microsoft Teams posts: an Adaptive Card. Unlike a `TextBlock`, a `TextRun` reads no Markdown. */
function teamsMessage(text: string, url: string) {
  const content = {
    type: 'AdaptiveCard',
    version: '1.2',
    // Double braces would be read as a date or a time to be formatted.
    body: [{ type: 'RichTextBlock', inlines: [{ type: 'TextRun', text: text.replaceAll('{{', '{\u200b{') }] }],
    actions: [{ type: 'Action.OpenUrl', title: 'Open in mud', url }],
  };
  return { type: 'message', attachments: [{ contentType: 'application/vnd.microsoft.card.adaptive', content }] };
}

/** Escapes chat markup, by which a message could notify a whole channel, or show a link under another name. */
function escapeForChat(text: string): string {
  const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return escaped.replaceAll('](', ']\u200b(').replace(/(?<![\p{L}\p{N}])@/gu, '@\u200b');
}
