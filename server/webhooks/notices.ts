/** What a webhook is told. It names no change and no value of the model, and so holds no password. */
import {
  firstLine,
  type ProposalEntry,
  proposalNews,
  proposalPage,
  type ServerEvent,
  versionPage,
  type WebhookTopic,
} from '../../client-sdk/index.ts';

export interface Notice {
  event: string;
  master: string;
  /** One line for a chat. */
  text: string;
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

export function pingOf(master: string, server: string): Notice {
  return newNotice('ping', master, 'This webhook works.', server);
}

function newNotice(event: string, master: string, news: string, url: string): Notice {
  return { event, master, text: `${master}: ${escapeForChat(news)} ${url}`, url };
}

/** Escapes chat markup, by which a message could notify a whole channel, or show a link under another name. */
function escapeForChat(text: string): string {
  const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return escaped.replaceAll('](', ']\u200b(').replace(/(?<![\p{L}\p{N}])@/gu, '@\u200b');
}
