export const WEBHOOK_TOPICS = ['proposals', 'comments', 'verdicts', 'versions'] as const;

export type WebhookTopic = (typeof WEBHOOK_TOPICS)[number];

/** What a delivery holds. `teams` has a card for Microsoft Teams besides, which other chats would take amiss. */
export const WEBHOOK_FORMATS = ['json', 'teams'] as const;
export type WebhookFormat = (typeof WEBHOOK_FORMATS)[number];
