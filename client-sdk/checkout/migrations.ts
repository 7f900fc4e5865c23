/** How a checkout's state is raised from format 1, a step for each format. A step that has been released is never edited. */
const MIGRATIONS: readonly ((state: object) => object)[] = [(state) => ({ ...state, branch: 'main' })];

export const CHECKOUT_FORMAT = 1 + MIGRATIONS.length;

export function migrateState(state: { format: number }): { format: number } {
  const migrated = MIGRATIONS.slice(state.format - 1).reduce<object>((older, migrate) => migrate(older), state);
  return { ...migrated, format: CHECKOUT_FORMAT };
}
