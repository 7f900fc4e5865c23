/** The migrations of `state.json`, one for each format after 1. Never edit one that has been released. */
const MIGRATIONS: readonly ((state: object) => object)[] = [(state) => ({ ...state, branch: 'main' })];

export const CHECKOUT_FORMAT = 1 + MIGRATIONS.length;

export function migrateState(state: { format: number }): { format: number } {
  const migrated = MIGRATIONS.slice(state.format - 1).reduce<object>((older, migrate) => migrate(older), state);
  return { ...migrated, format: CHECKOUT_FORMAT };
}
